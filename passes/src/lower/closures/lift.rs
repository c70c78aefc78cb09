//! Moves every function to the top level: the last step of *lambda lifting*.
//!
//! By now all that a function needs from outside comes in as an argument, so it means the same
//! wherever it stands. No two share a name. They keep the order in which they begin in the text.

use dana_ir::core::*;
use dana_ir::stage::Lower;

use super::linked::Linked;

pub fn to_top_level(Program { entry, globals, functions }: Program<Linked>) -> Program<Flat> {
    let mut lifter = Lifter { lifted: Vec::new() };
    for function in functions {
        lifter.lift(function);
    }
    Program { entry, globals, functions: lifter.lifted }
}

struct Lifter {
    lifted: Vec<Function<Flat>>,
}

impl Lifter {
    /// The walk lifts the inner functions, and this one then goes in before them.
    fn lift(&mut self, function: Function<Linked>) {
        let position = self.lifted.len();
        let function = function.walk(self);
        self.lifted.insert(position, function);
    }
}

// The walk copies everything, but for the forms that `Flat` lacks: see [`dana_ir::stage`].
impl Rewrite<Linked, Flat> for Lifter {}

impl Lower<Box<Function<Linked>>> for Lifter {
    type Into = Stmt<Flat>;

    fn lower(&mut self, function: Box<Function<Linked>>) -> Stmt<Flat> {
        self.lift(*function);
        Stmt::block([]) // An empty block leaves nothing in its place.
    }
}

// A stage that has nested functions has closures too, so the types cannot tell that those are gone.

impl Lower<ClosureOf> for Lifter {
    type Into = Expr<Flat>;

    fn lower(&mut self, _: ClosureOf) -> Expr<Flat> {
        unreachable!("closure conversion leaves no closure to be made")
    }
}

/// The expression is the `f` of `(call closure:f …)`.
impl Lower<Expr<Linked>> for Lifter {
    type Into = Callee<Flat>;

    fn lower(&mut self, _: Expr<Linked>) -> Callee<Flat> {
        unreachable!("closure conversion leaves no closure to be called")
    }
}
