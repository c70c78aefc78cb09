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
        Reachability { broken: FxHashSet::default(), report: self.report }.block(&function.body);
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

/// Finds the statements that can never run. Each method tells whether control can come out at the
/// far end of what it is given.
struct Reachability<'a> {
    /// The loops that some `break` leaves.
    broken: FxHashSet<Name>,
    report: &'a mut Report,
}

impl Reachability<'_> {
    fn block(&mut self, block: &[Stmt<Labelled>]) -> bool {
        let mut can_go_on = true;
        for stmt in block {
            if !can_go_on {
                self.report.add(&codes::UNREACHABLE, stmt.loc(), "this statement can never run");
                break;
            }
            can_go_on = self.statement(stmt);
        }
        can_go_on
    }

    fn statement(&mut self, stmt: &Stmt<Labelled>) -> bool {
        match stmt {
            Stmt::Assign { .. } | Stmt::Call(_) => true,
            Stmt::Return { .. } => false,
            Stmt::Break { label, .. } => {
                self.broken.insert(*label);
                false
            }
            Stmt::Loop { label, body, .. } => {
                self.block(body);
                self.broken.contains(label)
            }
            Stmt::If { arms, otherwise, .. } => {
                let mut can_go_on = false;
                for arm in arms {
                    can_go_on |= self.block(&arm.body);
                }
                can_go_on |= self.block(otherwise);
                can_go_on
            }
        }
    }
}
