//! Gives a slot on the stack to everything that needs an address.
//!
//! That means arrays, variables passed by reference, and the frame itself, whose fields become
//! plain offsets. Whatever is still a variable afterwards can be kept in a register.
//!
//! ```text
//! function main() {              function main() slots {
//!   var n: i32 = 0                 slot n[4]
//!   (call bump (address n))      } {
//! }                                store i32 (slot n) = 0
//!                                  (call bump (slot n))
//!                                }
//! ```
//!
//! The frame's slot comes first, and the rest in order of declaration. An array is cleared each
//! time its declaration runs, and a parameter that has a slot is copied there on entry.

use dana_ir::Name;
use dana_ir::core::*;
use dana_ir::scalar::{Slot, Type};
use dana_ir::stage::{Has, Lower, Note};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::unique::UniqueNames;

pub fn slots(Program { entry, globals, functions }: Program<Flat>) -> Program<Slotted> {
    let mut offsets = Offsets::default();
    for owner in &functions {
        let fields = frame_of(owner).iter().map(|field| (field.name, field.offset));
        offsets.insert(owner.name, fields.collect());
    }
    let functions = functions.into_iter().map(|old| function(old, &offsets)).collect();
    Program { entry, globals, functions }
}

/// For each function, the offset of each field of its frame.
type Offsets = FxHashMap<Name, FxHashMap<Name, u32>>;

fn frame_of(function: &Function<Flat>) -> &[FrameField] {
    function.frame.get().map_or(&[], Vec::as_slice)
}

fn function(function: Function<Flat>, offsets: &Offsets) -> Function<Slotted> {
    let mut pass = Slots {
        offsets,
        address_taken: address_taken(&function),
        slots: Vec::new(),
        names: UniqueNames::default(),
        frame: None,
        in_memory: FxHashMap::default(),
    };
    let frame_size = frame_of(&function).iter().map(|field| field.offset + field.size).max();
    if let Some(size) = frame_size {
        pass.frame = Some(pass.add_slot(Name::new("frame"), size));
    }

    let mut prologue = Vec::new();
    for &Parameter { name, ty } in &function.parameters {
        if pass.address_taken.contains(&name) {
            let address = pass.move_to_slot(name, ty, ty.bytes());
            prologue.push(Stmt::Store { ty, address, value: Expr::Var(name), loc: function.loc });
        }
    }
    let mut function = function.walk(&mut pass);
    function.body.statements.splice(..0, prologue);
    function.slots = Note::new(pass.slots);
    function
}

/// The variables and arrays whose address the function takes.
fn address_taken(function: &Function<Flat>) -> FxHashSet<Name> {
    let mut search = AddressSearch { found: FxHashSet::default() };
    function.visit_children(&mut search);
    search.found
}

struct AddressSearch {
    found: FxHashSet<Name>,
}

impl<'a> Visit<'a, Flat> for AddressSearch {
    fn expr(&mut self, expr: &'a Expr<Flat>) {
        if let Expr::Address(_, AddressOf { name }) = *expr {
            self.found.insert(name);
        }
        expr.visit_children(self);
    }
}

struct Slots<'a> {
    offsets: &'a Offsets,
    address_taken: FxHashSet<Name>,
    slots: Vec<Slot>,
    names: UniqueNames,
    /// The frame's slot. An empty frame needs none.
    frame: Option<Name>,
    /// The variables that have a slot.
    in_memory: FxHashMap<Name, InMemory>,
}

struct InMemory {
    slot: Name,
    ty: Type,
}

impl Slots<'_> {
    fn add_slot(&mut self, name: Name, size: u32) -> Name {
        let name = self.names.claim(name);
        self.slots.push(Slot { name, size });
        name
    }

    /// Makes a slot for the variable, and gives its address.
    fn move_to_slot(&mut self, variable: Name, ty: Type, size: u32) -> Expr<Slotted> {
        let slot = self.add_slot(variable.shortened(), size);
        self.in_memory.insert(variable, InMemory { slot, ty });
        Expr::Slot(Has, slot)
    }
}

impl Rewrite<Flat, Slotted> for Slots<'_> {
    fn stmt(&mut self, stmt: Stmt<Flat>) -> Stmt<Slotted> {
        match stmt {
            Stmt::Var { name, ty, value, loc } if self.address_taken.contains(&name) => {
                let address = self.move_to_slot(name, ty, ty.bytes());
                Stmt::Store { ty, address, value: self.expr(value), loc }
            }
            Stmt::Set { name, value, loc } if self.in_memory.contains_key(&name) => {
                let InMemory { slot, ty } = self.in_memory[&name];
                Stmt::Store { ty, address: Expr::Slot(Has, slot), value: self.expr(value), loc }
            }
            other => other.walk(self),
        }
    }

    fn expr(&mut self, expr: Expr<Flat>) -> Expr<Slotted> {
        match expr {
            Expr::Var(name) if let Some(&InMemory { slot, ty }) = self.in_memory.get(&name) => {
                Expr::load(ty, Expr::Slot(Has, slot))
            }
            other => other.walk(self),
        }
    }
}

impl Lower<Array> for Slots<'_> {
    type Into = Stmt<Slotted>;

    fn lower(&mut self, Array { name, size, loc }: Array) -> Stmt<Slotted> {
        Stmt::clear(self.move_to_slot(name, Type::I8, size), size, loc)
    }
}

impl Lower<AddressOf> for Slots<'_> {
    type Into = Expr<Slotted>;

    fn lower(&mut self, AddressOf { name }: AddressOf) -> Expr<Slotted> {
        Expr::Slot(Has, self.in_memory[&name].slot)
    }
}

impl Lower<Box<FramePlace<Flat>>> for Slots<'_> {
    type Into = Expr<Slotted>;

    fn lower(&mut self, place: Box<FramePlace<Flat>>) -> Expr<Slotted> {
        match *place {
            FramePlace::Own => self.frame.map_or(Expr::Int(0), |slot| Expr::Slot(Has, slot)),
            // A frame's static link is its first field.
            FramePlace::Up { frame, .. } => Expr::load(Type::ADDRESS, self.expr(frame)),
            FramePlace::Field { owner, field, frame } => {
                self.expr(frame).offset(self.offsets[&owner][&field].into())
            }
        }
    }
}
