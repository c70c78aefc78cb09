//! Moves to the heap each variable that an escaping function keeps and that can change.
//!
//! A closure holds copies of the variables that it needs, and copies of one that changes would drift
//! apart. So such a variable's value goes in a *box*, and the variable holds the box's address instead.
//! That never changes, so every copy of it leads to the same value. Each run of the declaration makes
//! a new box.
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
    boxes: FxHashSet<Name>,
    /// The boxes declared so far, with the type of their contents, and the variables that hide an outer box.
    declared: FxHashMap<Name, Option<Type>>,
}

impl Rewrite<Captured, Boxed> for Boxes {
    fn function(&mut self, mut function: Function<Captured>) -> Function<Boxed> {
        let boxes = function.boxes.take().into_iter().flatten().collect();
        self.nest.push(Scope { boxes, declared: FxHashMap::default() });

        // A parameter arrives under another name, and is then put in its box.
        let mut arrivals = Vec::new();
        let needs_names =
            function.parameters.iter().any(|it| self.innermost().boxes.contains(&it.name));
        let mut fresh = if needs_names { Fresh::around(&function) } else { Fresh::default() };
        for Parameter { name, ty } in &mut function.parameters {
            if self.declare(*name, *ty) {
                let variable = std::mem::replace(name, fresh.name(name.stem()));
                arrivals.extend(filled_box(variable, *ty, Expr::Var(*name), function.loc));
            }
        }
        let mut function = function.walk(self);
        function.body.statements.splice(..0, arrivals);
        self.nest.pop();
        function
    }

    fn stmt(&mut self, stmt: Stmt<Captured>) -> Stmt<Boxed> {
        match stmt {
            Stmt::Var { name, ty, value, loc } if self.declare(name, ty) => {
                Stmt::block(filled_box(name, ty, self.expr(value), loc))
            }
            Stmt::Array(_, Array { name, size, loc }) if self.declare(name, Type::I8) => {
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
            Expr::Address(_, AddressOf { name }) if self.contents(name).is_some() => {
                Expr::Var(name)
            }
            other => other.walk(self),
        }
    }
}

impl Boxes {
    fn innermost(&mut self) -> &mut Scope {
        self.nest.last_mut().expect("all code is inside a function")
    }

    /// Takes note of a variable, and tells whether it gets a box.
    fn declare(&mut self, name: Name, ty: Type) -> bool {
        let is_boxed = self.innermost().boxes.contains(&name);
        if is_boxed || self.contents(name).is_some() {
            self.innermost().declared.insert(name, is_boxed.then_some(ty));
        }
        is_boxed
    }

    /// The type of what is in the variable's box, if it has one.
    fn contents(&self, name: Name) -> Option<Type> {
        *self.nest.iter().rev().find_map(|scope| scope.declared.get(&name))?
    }
}

fn filled_box(name: Name, ty: Type, value: Expr<Boxed>, loc: Loc) -> [Stmt<Boxed>; 2] {
    [new_box(name, ty.bytes(), loc), Stmt::Store { ty, address: Expr::Var(name), value, loc }]
}

fn new_box(name: Name, size: u32, loc: Loc) -> Stmt<Boxed> {
    let value = Expr::library(Routine::Allocate, vec![Expr::Int(size.into())], loc);
    Stmt::Var { name, ty: Type::ADDRESS, value, loc }
}
