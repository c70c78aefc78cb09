//! Gives every loop a label of its own, and points each `break` and `continue` at its loop.
//!
//! Without a name they mean the innermost loop, and with one, the innermost loop of that name. Later
//! passes should not need to know where they are in order to know where a jump goes.
//!
//! ```text
//! loop rows {              loop rows {
//!   loop {                   loop loop {
//!     break                    break loop
//!     continue rows            continue rows
//!   }                        }
//! }                        }
//! ```

use dana_ir::dana::*;
use dana_ir::diagnostic::Report;
use dana_ir::{Loc, Name};

use crate::front::shared::loops::Loops;

pub fn loop_labels(program: Program<Named>, report: &mut Report) -> Program<Labelled> {
    Program { main: unit(program.main, report) }
}

/// Each unit starts afresh, since no jump leaves a unit.
fn unit(Unit { header, locals, body }: Unit<Named>, report: &mut Report) -> Unit<Labelled> {
    let locals = locals.into_iter().map(|local| match local {
        Local::Var(variable) => Local::Var(variable),
        Local::Def(inner) => Local::Def(unit(inner, report)),
    });
    let locals = locals.collect();
    let mut labeller = Labeller { loops: Loops::default(), jump: ("", Loc::default()), report };
    Unit { header, locals, body: labeller.block(body) }
}

struct Labeller<'a> {
    loops: Loops,
    /// The jump that we are in.
    jump: (&'static str, Loc),
    report: &'a mut Report,
}

impl Rewrite<Named, Labelled> for Labeller<'_> {
    fn stmt(&mut self, stmt: Stmt<Named>) -> Stmt<Labelled> {
        let StmtKind::Loop { label: name, body } = stmt.kind else {
            self.jump = (
                if matches!(stmt.kind, StmtKind::Break(_)) { "break" } else { "continue" },
                stmt.loc,
            );
            return stmt.walk(self);
        };
        let label = self.loops.enter(name);
        let body = self.block(body);
        self.loops.leave();
        Stmt { kind: StmtKind::Loop { label, body }, loc: stmt.loc }
    }

    /// The label of a `break` or a `continue`.
    fn label(&mut self, wanted: Option<Name>) -> Name {
        let (keyword, loc) = self.jump;
        self.loops.target(keyword, wanted, loc, self.report)
    }

    fn ty(&mut self, (): ()) {}
}
