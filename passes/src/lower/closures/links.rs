//! Passes static links, and finds each captured variable in its frame by following them.
//!
//! Both come down to one question: where is the frame of a function around us? Inside `c`, which is
//! written in `b`, which is written in `a`:
//!
//! | The frame of | is at | and is the link for a call to |
//! |---|---|---|
//! | `c` | `(frame)` | a function written in `c` |
//! | `b` | `link` | one written in `b`, such as `c` itself |
//! | `a` | `(up b link)` | one written in `a`, such as `b` |

use dana_ir::core::*;
use dana_ir::scalar::Type;
use dana_ir::stage::Note;
use dana_ir::{Loc, Name};
use rustc_hash::FxHashSet;

use super::frames::{Frame, Frames};
use super::linked::Linked;

/// `link` is what the new parameter is to be called.
pub fn insert(program: Program<Boxed>, frames: &Frames, link: Name) -> Program<Linked> {
    program.walk(&mut Links { frames, link, chain: Vec::new() })
}

struct Links<'a> {
    frames: &'a Frames,
    link: Name,
    /// The static chain: the functions that we are in, outermost first. A depth is an index here.
    chain: Vec<Enclosing<'a>>,
}

struct Enclosing<'a> {
    name: Name,
    frame: &'a Frame,
    free: FxHashSet<Name>,
}

/// Where in memory a captured variable is.
struct Place {
    ty: Type,
    address: Expr<Linked>,
}

impl Rewrite<Boxed, Linked> for Links<'_> {
    fn function(&mut self, mut function: Function<Boxed>) -> Function<Linked> {
        let frame = &self.frames[&function.name];
        let free = function.captures.take().unwrap_or_default().uses.into_iter().collect();
        self.chain.push(Enclosing { name: function.name, frame, free });

        let mut function = function.walk(self);
        let prologue = self.prologue(frame, &function.parameters, function.loc);
        function.body.statements.splice(..0, prologue);
        if frame.takes_link {
            function.parameters.insert(0, Parameter { name: self.link, ty: Type::ADDRESS });
        }
        function.frame = Note::new(frame.fields.clone());

        self.chain.pop();
        function
    }

    /// A callee's link is the frame of its parent. That is on our own chain, since the callee is in
    /// scope only inside its parent.
    fn call(&mut self, call: Call<Boxed>) -> Call<Linked> {
        let mut call = call.walk(self);
        if let Callee::Function(callee) = call.callee {
            let callee = &self.frames[&callee];
            if callee.takes_link {
                call.arguments.insert(0, self.frame_at(callee.depth - 1));
            }
        }
        call
    }

    fn stmt(&mut self, stmt: Stmt<Boxed>) -> Stmt<Linked> {
        match stmt {
            Stmt::Var { name, value, loc, .. } | Stmt::Set { name, value, loc }
                if let Some(Place { ty, address }) = self.place(name) =>
            {
                Stmt::Store { ty, address, value: self.expr(value), loc }
            }
            Stmt::Array(_, Array { name, size, loc }) if let Some(place) = self.place(name) => {
                Stmt::clear(place.address, size, loc)
            }
            other => other.walk(self),
        }
    }

    fn expr(&mut self, expr: Expr<Boxed>) -> Expr<Linked> {
        match expr {
            Expr::Var(name) if let Some(place) = self.place(name) => {
                Expr::load(place.ty, place.address)
            }
            Expr::Address(_, AddressOf { name }) if let Some(place) = self.place(name) => {
                place.address
            }
            other => other.walk(self),
        }
    }
}

impl Links<'_> {
    /// The link and any captured parameters arrive as arguments, and are copied into the frame.
    fn prologue(&self, frame: &Frame, parameters: &[Parameter], loc: Loc) -> Vec<Stmt<Linked>> {
        let mut prologue = Vec::new();
        if let Some(field) = frame.link_field {
            let address = self.field_at(frame.depth, field);
            let value = Expr::Var(self.link);
            prologue.push(Stmt::Store { ty: Type::ADDRESS, address, value, loc });
        }
        for &Parameter { name, .. } in parameters {
            if let Some(Place { ty, address }) = self.place(name) {
                prologue.push(Stmt::Store { ty, address, value: Expr::Var(name), loc });
            }
        }
        prologue
    }

    /// A free variable is in the nearest frame that has it. One of our own is in our frame if it is
    /// captured, and otherwise has no place: it stays a variable.
    fn place(&self, variable: Name) -> Option<Place> {
        let current = self.chain.last()?;
        let frame = if current.free.contains(&variable) {
            let mut outwards = self.chain.iter().rev().map(|enclosing| enclosing.frame);
            outwards.find(|frame| frame.captured.contains_key(&variable))?
        } else {
            current.frame
        };
        let captured = frame.captured.get(&variable)?;
        Some(Place { ty: captured.ty, address: self.field_at(frame.depth, captured.field) })
    }

    fn field_at(&self, depth: usize, field: Name) -> Expr<Linked> {
        let owner = self.chain[depth].name;
        Expr::frame(FramePlace::Field { owner, field, frame: self.frame_at(depth) })
    }

    /// The frame of the enclosing function at that depth: our own, the link, or some hops beyond.
    fn frame_at(&self, depth: usize) -> Expr<Linked> {
        let own_depth = self.chain.len() - 1;
        if depth == own_depth {
            return Expr::frame(FramePlace::Own);
        }
        let mut frame = Expr::Var(self.link);
        for between in self.chain[depth + 1..own_depth].iter().rev() {
            frame = Expr::frame(FramePlace::Up { owner: between.name, frame });
        }
        frame
    }
}
