//! Gives a slot on the stack to everything that needs an address.
//!
//! That means arrays, variables passed by reference, and the frame itself, whose fields become plain
//! offsets. Whatever is still a variable afterwards can be kept in a register.
//!
//! ```text
//! function main() {              function main() slots {
//!   var n: i32 = 0                 slot n[4]
//!   (call bump (address n))      } {
//! }                                store i32 (slot n) = 0
//!                                  (call bump (slot n))
//!                                }
//! ```

use dana_ir::Name;
use dana_ir::core::*;
use dana_ir::scalar::{Slot, Type};
use dana_ir::stage::{Has, Lower, Note};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::unique::UniqueNames;

pub fn slots(Program { entry, globals, functions }: Program<Flat>) -> Program<Slotted> {
    let fields = functions
        .iter()
        .flat_map(|owner| fields_of(owner).iter().map(|it| ((owner.name, it.name), it.offset)));
    let offsets = fields.collect();
    let functions = functions.into_iter().map(|old| function(old, &offsets)).collect();
    Program { entry, globals, functions }
}

fn fields_of(function: &Function<Flat>) -> &[FrameField] {
    function.frame.get().map_or(&[], Vec::as_slice)
}

fn function(function: Function<Flat>, offsets: &FxHashMap<(Name, Name), u32>) -> Function<Slotted> {
    let mut addressed = AddressTaken::default();
    function.visit_children(&mut addressed);
    let (names, slots, homes) = Default::default();
    let mut pass = Slots { offsets, addressed: addressed.0, frame: None, names, slots, homes };
    if let Some(size) = fields_of(&function).iter().map(|field| field.offset + field.size).max() {
        pass.frame = Some(pass.add_slot(Name::new("frame"), size));
    }

    let Function { name, parameters, result, body, loc, .. } = function;
    let arrive = |it: &Parameter| {
        Some(Stmt::Store {
            ty: it.ty,
            address: pass.declare(it.name, it.ty)?,
            value: Expr::Var(it.name),
            loc,
        })
    };
    let arrivals: Vec<_> = parameters.iter().filter_map(arrive).collect();
    let mut body = pass.block(body);
    body.statements.splice(..0, arrivals);
    Function { slots: Note::new(pass.slots), ..Function::new(name, parameters, result, body, loc) }
}

/// The variables whose address is taken.
#[derive(Default)]
struct AddressTaken(FxHashSet<Name>);

impl<'a> Visit<'a, Flat> for AddressTaken {
    fn expr(&mut self, expr: &'a Expr<Flat>) {
        match expr {
            Expr::Address(_, AddressOf { name }) => drop(self.0.insert(*name)),
            other => other.visit_children(self),
        }
    }
}

struct Slots<'a> {
    /// Of each field, by its function and its name.
    offsets: &'a FxHashMap<(Name, Name), u32>,
    addressed: FxHashSet<Name>,
    /// An empty frame needs no slot.
    frame: Option<Name>,
    names: UniqueNames,
    slots: Vec<Slot>,
    /// The slot of each variable that has one, and the variable's type.
    homes: FxHashMap<Name, (Name, Type)>,
}

impl Slots<'_> {
    fn add_slot(&mut self, name: Name, size: u32) -> Name {
        let name = self.names.claim(name);
        self.slots.push(Slot { name, size });
        name
    }

    fn give_home(&mut self, variable: Name, ty: Type, size: u32) -> Expr<Slotted> {
        let slot = self.add_slot(variable.shortened(), size);
        self.homes.insert(variable, (slot, ty));
        Expr::Slot(Has, slot)
    }

    /// Makes a slot for the variable if it needs one.
    fn declare(&mut self, variable: Name, ty: Type) -> Option<Expr<Slotted>> {
        self.addressed.contains(&variable).then(|| self.give_home(variable, ty, ty.bytes()))
    }
}

impl Rewrite<Flat, Slotted> for Slots<'_> {
    fn stmt(&mut self, stmt: Stmt<Flat>) -> Stmt<Slotted> {
        match stmt {
            Stmt::Var { name, ty, value, loc } if let Some(address) = self.declare(name, ty) => {
                Stmt::Store { ty, address, value: self.expr(value), loc }
            }
            Stmt::Set { name, value, loc } if let Some(&(slot, ty)) = self.homes.get(&name) => {
                Stmt::Store { ty, address: Expr::Slot(Has, slot), value: self.expr(value), loc }
            }
            other => other.walk(self),
        }
    }

    fn expr(&mut self, expr: Expr<Flat>) -> Expr<Slotted> {
        match expr {
            Expr::Var(name) if let Some(&(slot, ty)) = self.homes.get(&name) => {
                Expr::load(ty, Expr::Slot(Has, slot))
            }
            other => other.walk(self),
        }
    }
}

impl Lower<Array> for Slots<'_> {
    type Into = Stmt<Slotted>;

    fn lower(&mut self, Array { name, size, loc }: Array) -> Stmt<Slotted> {
        Stmt::clear(self.give_home(name, Type::I8, size), size, loc)
    }
}

impl Lower<AddressOf> for Slots<'_> {
    type Into = Expr<Slotted>;

    fn lower(&mut self, AddressOf { name }: AddressOf) -> Expr<Slotted> {
        Expr::Slot(Has, self.homes[&name].0)
    }
}

impl Lower<Box<FramePlace<Flat>>> for Slots<'_> {
    type Into = Expr<Slotted>;

    fn lower(&mut self, place: Box<FramePlace<Flat>>) -> Expr<Slotted> {
        match *place {
            FramePlace::Own => self.frame.map_or(Expr::Int(0), |slot| Expr::Slot(Has, slot)),
            FramePlace::Up { frame, .. } => Expr::load(Type::ADDRESS, self.expr(frame)),
            FramePlace::Field { owner, field, frame } => {
                self.expr(frame).offset(self.offsets[&(owner, field)].into())
            }
        }
    }
}
