//! Lends a Core program's functions to batches, and takes them back.
//!
//! Most functions may be inside another, so each leaves an empty one behind to keep its place.

use super::forms::{Block, Function, Program, Stmt};
use super::stages::Stage;
use crate::framework::batches::{self, FEWEST_FUNCTIONS};
use crate::framework::stage::Gate;

impl<S: Stage> Program<S> {
    pub(crate) fn lend_functions(&mut self) -> Vec<Self> {
        if self.lendable().count() < FEWEST_FUNCTIONS {
            return Vec::new();
        }
        let mut lent = Vec::new();
        for function in self.lendable() {
            let body = Block { statements: Vec::new() };
            let empty = Function::new(function.name, Vec::new(), None, body, function.loc);
            lent.push(std::mem::replace(function, empty));
        }
        let program = |functions| Program { entry: self.entry, globals: Vec::new(), functions };
        batches::take(&mut lent).into_iter().map(program).collect()
    }

    pub(crate) fn return_functions(&mut self, batches: Vec<Self>) {
        let mut returned = batches.into_iter().flat_map(|batch| batch.functions).peekable();
        // A function that stood in a loop or an `if` was not lent, but may stand among the others
        // now.
        for place in self.lendable() {
            if let Some(function) = returned.next_if(|function| function.name == place.name) {
                *place = function;
            }
        }
        assert!(returned.next().is_none(), "a local pass keeps every function in its place");
    }

    /// The outermost functions, unless they are few; then those that stand directly in their
    /// bodies.
    fn lendable(&mut self) -> Box<dyn Iterator<Item = &mut Function<S>> + '_> {
        if self.functions.len() >= FEWEST_FUNCTIONS || S::Nesting::OPEN.is_none() {
            return Box::new(self.functions.iter_mut());
        }
        let statements = self.functions.iter_mut().flat_map(|outer| &mut outer.body.statements);
        Box::new(statements.filter_map(|stmt| {
            if let Stmt::Function(_, inner) = stmt { Some(&mut **inner) } else { None }
        }))
    }
}
