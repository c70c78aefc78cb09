//! Lays out each function's frame: the part of its activation record that inner functions see.
//!
//! The static link comes first, and only if an inner function will hop through it. Then come the
//! captured variables, small ones first so that they are near, and those of one size in the order
//! of `shares`. Each is aligned to its size, rounded up to a power of two, and to eight at most.
//!
//! ```text
//! function f(n: i32) shares(n, a, c) {        0: c[1]
//!   array a[10]                               4: n[4]
//!   var c: i8 = 0                             8: a[10]
//! ```

use dana_ir::Name;
use dana_ir::core::*;
use dana_ir::scalar::Type;
use rustc_hash::FxHashMap;

use crate::unique::UniqueNames;

/// By the name of the function.
pub type Frames = FxHashMap<Name, Frame>;

#[derive(Default)]
pub struct Frame {
    /// How many functions are around its own.
    pub depth: usize,
    /// Whether its function is passed a static link.
    pub takes_link: bool,
    pub fields: Vec<FrameField>,
    /// The field in which that link is saved, if it is.
    pub link_field: Option<Name>,
    /// By the name of the variable.
    pub captured: FxHashMap<Name, CapturedVariable>,
}

pub struct CapturedVariable {
    pub field: Name,
    /// Not meaningful for an array, which is only ever used by its address.
    pub ty: Type,
}

pub fn lay_out(program: &Program<Boxed>) -> Frames {
    let mut frames = Frames::default();
    for function in &program.functions {
        add_frames(function, 0, &mut frames);
    }
    frames
}

/// Adds the frame of this function, and of all those inside it.
fn add_frames(function: &Function<Boxed>, depth: usize, frames: &mut Frames) {
    let contents = Contents::of(function);
    let mut frame = Frame { depth, takes_link: reach(function).is_some(), ..Frame::default() };
    let mut names = UniqueNames::default();

    // A child that reaches beyond this frame hops through it. Whatever a grandchild reaches, the
    // child reaches too, so the children are enough to ask.
    let mut reached = contents.functions.iter().filter_map(|inner| reach(inner));
    if reached.any(|owner| owner != function.name) {
        let field = names.claim(Name::new("link"));
        frame.add_field(field, Type::ADDRESS.bytes());
        frame.link_field = Some(field);
    }

    let mut captured = function.captures.get().map_or(Vec::new(), |note| note.shares.clone());
    captured.sort_by_key(|variable| contents.variables[variable].size);
    for variable in captured {
        let Storage { ty, size } = contents.variables[&variable];
        let field = names.claim(variable.shortened()); // `main.total` becomes `total`.
        frame.add_field(field, size);
        frame.captured.insert(variable, CapturedVariable { field, ty });
    }

    frames.insert(function.name, frame);
    for inner in contents.functions {
        add_frames(inner, depth + 1, frames);
    }
}

/// The outermost function whose frame this one needs.
fn reach(function: &Function<Boxed>) -> Option<Name> {
    function.captures.get()?.reaches
}

impl Frame {
    fn add_field(&mut self, name: Name, size: u32) {
        let end = self.fields.last().map_or(0, |last| last.offset + last.size);
        let alignment = size.next_power_of_two().min(8);
        self.fields.push(FrameField { offset: end.next_multiple_of(alignment), name, size });
    }
}

/// What one function declares.
#[derive(Default)]
struct Contents<'a> {
    variables: FxHashMap<Name, Storage>,
    functions: Vec<&'a Function<Boxed>>,
}

struct Storage {
    ty: Type,
    size: u32,
}

impl<'a> Contents<'a> {
    fn of(function: &'a Function<Boxed>) -> Self {
        let mut contents = Contents::default();
        for &Parameter { name, ty } in &function.parameters {
            contents.declare(name, ty, ty.bytes());
        }
        function.visit_children(&mut contents);
        contents
    }

    fn declare(&mut self, name: Name, ty: Type, size: u32) {
        self.variables.insert(name, Storage { ty, size });
    }
}

impl<'a> Visit<'a, Boxed> for Contents<'a> {
    fn function(&mut self, inner: &'a Function<Boxed>) {
        self.functions.push(inner);
    }

    fn stmt(&mut self, stmt: &'a Stmt<Boxed>) {
        match *stmt {
            Stmt::Var { name, ty, .. } => self.declare(name, ty, ty.bytes()),
            Stmt::Array(_, Array { name, size, .. }) => self.declare(name, Type::I8, size),
            _ => {}
        }
        stmt.visit_children(self);
    }
}
