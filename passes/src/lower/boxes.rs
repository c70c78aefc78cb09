//! Moves to the heap each variable that an escaping function keeps and that can change.
//!
//! A closure holds copies of the variables that it needs, and copies of one that changes would
//! drift apart. So such a variable's value goes in a *box*, and the variable holds the box's
//! address instead. That never changes, so every copy of it leads to the same value. Each run of
//! the declaration makes a new box. A parameter arrives under another name, and is then put in its
//! box.
//!
//! ```text
//! function counter() boxes(count) {        function counter() {
//!   var count: i32 = 7                       var count: i64 = (call library:allocate 4)
//!   function next() … {                      store i32 count = 7
//!     set count = (+ i32 count 1)            function next() … {
//!                                              store i32 count = (+ i32 (load i32 count) 1)
//! ```

use dana_ir::core::*;
use dana_ir::scalar::Type;
use dana_ir::{Loc, Name, Routine};
use rustc_hash::{FxHashMap, FxHashSet};

use super::fresh::Fresh;

pub fn boxes(program: Program<Captured>) -> Program<Boxed> {
    program.walk(&mut Boxes { nest: Vec::new() })
}

struct Boxes {
    /// The functions that we are in, outermost first.
    nest: Vec<Scope>,
}

struct Scope {
    /// The function's own variables that get a box.
    boxes: FxHashSet<Name>,
    /// The type of each variable that it has declared so far.
    declared: FxHashMap<Name, Type>,
}

impl Rewrite<Captured, Boxed> for Boxes {
    fn function(&mut self, mut function: Function<Captured>) -> Function<Boxed> {
        let boxes = function.boxes.take().unwrap_or_default().into_iter().collect();
        self.nest.push(Scope { boxes, declared: FxHashMap::default() });
        for parameter in &function.parameters {
            self.declare(parameter.name, parameter.ty);
        }
        let prologue = self.box_parameters(&mut function);
        let mut function = function.walk(self);
        function.body.statements.splice(..0, prologue);
        self.nest.pop();
        function
    }

    fn stmt(&mut self, stmt: Stmt<Captured>) -> Stmt<Boxed> {
        match stmt {
            Stmt::Var { name, ty, .. } => self.declare(name, ty),
            Stmt::Array(_, Array { name, .. }) => self.declare(name, Type::I8),
            _ => {}
        }
        match stmt {
            Stmt::Var { name, ty, value, loc } if self.is_boxed(name) => {
                Stmt::block(filled_box(name, ty, self.expr(value), loc))
            }
            Stmt::Array(_, Array { name, size, loc }) if self.is_boxed(name) => {
                new_box(name, size, loc)
            }
            Stmt::Set { name, value, loc } if let Some(ty) = self.contents(name) => {
                Stmt::Store { ty, address: Expr::Var(name), value: self.expr(value), loc }
            }
            other => other.walk(self),
        }
    }

    fn expr(&mut self, expr: Expr<Captured>) -> Expr<Boxed> {
        match expr {
            Expr::Var(name) if let Some(ty) = self.contents(name) => {
                Expr::load(ty, Expr::Var(name))
            }
            Expr::Address(_, AddressOf { name }) if self.is_boxed(name) => Expr::Var(name),
            other => other.walk(self),
        }
    }
}

impl Boxes {
    fn declare(&mut self, name: Name, ty: Type) {
        self.nest.last_mut().expect("all code is inside a function").declared.insert(name, ty);
    }

    /// The type of what is in the variable's box, if it has one. That is for its owner to say.
    fn contents(&self, name: Name) -> Option<Type> {
        let owner = self.nest.iter().rev().find(|scope| scope.declared.contains_key(&name))?;
        if owner.boxes.contains(&name) { Some(owner.declared[&name]) } else { None }
    }

    fn is_boxed(&self, name: Name) -> bool {
        self.contents(name).is_some()
    }

    /// Renames each parameter that gets a box, and gives the code that puts it there on entry.
    fn box_parameters(&self, function: &mut Function<Captured>) -> Vec<Stmt<Boxed>> {
        let mut prologue = Vec::new();
        if !function.parameters.iter().any(|parameter| self.is_boxed(parameter.name)) {
            return prologue;
        }
        let mut fresh = Fresh::around(function);
        for parameter in &mut function.parameters {
            let Parameter { name, ty } = *parameter;
            if self.is_boxed(name) {
                parameter.name = fresh.name(name.stem());
                prologue.extend(filled_box(name, ty, Expr::Var(parameter.name), function.loc));
            }
        }
        prologue
    }
}

fn filled_box(name: Name, ty: Type, value: Expr<Boxed>, loc: Loc) -> [Stmt<Boxed>; 2] {
    [new_box(name, ty.bytes(), loc), Stmt::Store { ty, address: Expr::Var(name), value, loc }]
}

fn new_box(name: Name, size: u32, loc: Loc) -> Stmt<Boxed> {
    let value = Expr::library(Routine::Allocate, vec![Expr::Int(size.into())], loc);
    Stmt::Var { name, ty: Type::ADDRESS, value, loc }
}
