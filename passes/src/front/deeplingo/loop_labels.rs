//! Gives every loop a label of its own, and points each `break` at its loop.
//!
//! Later passes should not need to know where they are in order to know where a jump goes. Once the
//! jumps are known, so are the statements that nothing can reach, and those get a warning.
//!
//! ```text
//! loop {                loop loop {
//!   loop { break }        loop loop.2 { break loop.2 }
//!   break                 break loop
//! }                     }
//! ```

use dana_ir::deeplingo::*;
use dana_ir::diagnostic::Report;
use dana_ir::{Loc, Name};
use rustc_hash::FxHashSet;

use crate::front::shared::codes;
use crate::front::shared::loops::Loops;

pub fn loop_labels(program: Program<Named>, report: &mut Report) -> Program<Labelled> {
    program.walk(&mut Labeller { loops: Loops::default(), loc: Loc::default(), report })
}

struct Labeller<'a> {
    loops: Loops,
    /// The statement that we are in.
    loc: Loc,
    report: &'a mut Report,
}

impl Rewrite<Named, Labelled> for Labeller<'_> {
    fn function(&mut self, function: Function<Named>) -> Function<Labelled> {
        self.loops = Loops::default();
        let function = function.walk(self);
        reaches_end(&function.body, &mut FxHashSet::default(), self.report);
        function
    }

    fn stmt(&mut self, stmt: Stmt<Named>) -> Stmt<Labelled> {
        self.loc = stmt.loc();
        let Stmt::Loop { body, loc, .. } = stmt else { return stmt.walk(self) };
        let label = self.loops.enter(None);
        let body = body.into_iter().map(|stmt| self.stmt(stmt)).collect();
        self.loops.leave();
        Stmt::Loop { label, body, loc }
    }

    /// The label of a `break`.
    fn label(&mut self, (): ()) -> Name {
        self.loops.target("break", None, self.loc, self.report)
    }
}

/// Whether control can come out at the far end. `broken` collects the loops that some `break` leaves.
fn reaches_end(
    block: &[Stmt<Labelled>],
    broken: &mut FxHashSet<Name>,
    report: &mut Report,
) -> bool {
    let last = block.iter().position(|stmt| match stmt {
        Stmt::Assign { .. } | Stmt::Call(_) => false,
        Stmt::Return { .. } => true,
        Stmt::Break { label, .. } => {
            broken.insert(*label);
            true
        }
        Stmt::Loop { label, body, .. } => {
            reaches_end(body, broken, report);
            !broken.contains(label)
        }
        Stmt::If { arms, otherwise, .. } => {
            let blocks = arms.iter().map(|arm| &arm.body).chain([otherwise]);
            blocks.filter(|block| reaches_end(block, broken, report)).count() == 0
        }
    });
    if let Some(next) = last.and_then(|last| block.get(last + 1)) {
        report.add(&codes::UNREACHABLE, next.loc(), "this statement can never run");
    }
    last.is_none()
}
