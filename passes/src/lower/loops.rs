//! Turns loops into labels and jumps.
//!
//! A machine repeats code by jumping back to it. `continue` is a jump to the label before the body,
//! and `break` a jump to a label after it.
//!
//! ```text
//! loop rows {                      label rows:
//!   if when (== i32 n 0) {         if when (== i32 n 0) {
//!     break rows                     jump after.1
//!   }                              }
//!   (call step)                    (call step)
//! }                                jump rows
//!                                  label after.1:
//! ```
//!
//! The jump back is left out if the body's last statement leaves anyway, and the label after the
//! loop if no `break` needs it.

use dana_ir::Name;
use dana_ir::core::*;
use dana_ir::stage::{Has, Lower};
use rustc_hash::FxHashMap;

use super::fresh::Fresh;

pub fn loops(program: Program<Desugared>) -> Program<Loopless> {
    program.walk(&mut Loops::default())
}

#[derive(Default)]
struct Loops {
    fresh: Fresh,
    /// The label after each loop that we are in, once some `break` has needed it.
    exits: FxHashMap<Name, Name>,
}

impl Rewrite<Desugared, Loopless> for Loops {
    fn function(&mut self, function: Function<Desugared>) -> Function<Loopless> {
        let fresh = Fresh::within(&function);
        function.walk(&mut Loops { fresh, exits: FxHashMap::default() })
    }
}

impl Lower<Loop<Desugared>> for Loops {
    type Into = Stmt<Loopless>;

    fn lower(&mut self, Loop { label, body, loc }: Loop<Desugared>) -> Stmt<Loopless> {
        let body = self.block(body);
        let reaches_its_end = !body.statements.last().is_some_and(Stmt::leaves);
        let mut code = vec![Stmt::Label(Has, label)];
        code.extend(body.statements);
        if reaches_its_end {
            code.push(Stmt::Jump(Has, label, loc));
        }
        if let Some(exit) = self.exits.remove(&label) {
            code.push(Stmt::Label(Has, exit));
        }
        Stmt::Block(Block { statements: code })
    }
}

impl Lower<Break> for Loops {
    type Into = Stmt<Loopless>;

    fn lower(&mut self, Break { label, loc }: Break) -> Stmt<Loopless> {
        let exit = self.exits.entry(label).or_insert_with(|| self.fresh.name("after"));
        Stmt::Jump(Has, *exit, loc)
    }
}

impl Lower<Continue> for Loops {
    type Into = Stmt<Loopless>;

    fn lower(&mut self, Continue { label, loc }: Continue) -> Stmt<Loopless> {
        Stmt::Jump(Has, label, loc)
    }
}
