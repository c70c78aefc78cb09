//! Gives every loop a label of its own, and points each `break` and `continue` at its loop.
//!
//! Without a name they mean the innermost loop, and with one, the innermost loop of that name.
//! Later passes should not need to know where they are in order to know where a jump goes.
//!
//! ```text
//! loop rows {              loop rows {
//!   loop {                   loop loop {
//!     break                    break loop
//!     continue rows            continue rows
//!   }                        }
//! }                        }
//! ```
//!
//! A loop's label is its name, or `loop` if it has none. A label that the unit has used already
//! gains a number: `loop.2`, `loop.3` and so on.

use dana_ir::Name;
use dana_ir::dana::*;
use dana_ir::diagnostic::Report;

use crate::front::shared::loops::Loops;

pub fn loop_labels(program: Program<Named>, report: &mut Report) -> Program<Labelled> {
    Program { main: unit(program.main, report) }
}

/// Each unit starts afresh, since no jump leaves a unit.
fn unit(Unit { header, locals, body }: Unit<Named>, report: &mut Report) -> Unit<Labelled> {
    let locals = locals.into_iter().map(|definition| local(definition, report)).collect();
    let body = Labeller { loops: Loops::default(), report }.block(body);
    Unit { header, locals, body }
}

fn local(local: Local<Named>, report: &mut Report) -> Local<Labelled> {
    match local {
        Local::Var(variable) => Local::Var(variable),
        Local::Def(inner) => Local::Def(unit(inner, report)),
    }
}

struct Labeller<'a> {
    loops: Loops,
    report: &'a mut Report,
}

impl Rewrite<Named, Labelled> for Labeller<'_> {
    fn stmt(&mut self, stmt: Stmt<Named>) -> Stmt<Labelled> {
        let loc = stmt.loc;
        let kind = match stmt.kind {
            StmtKind::Loop { label: name, body } => {
                let label = self.loops.enter(name);
                let body = self.block(body);
                self.loops.leave();
                StmtKind::Loop { label, body }
            }
            StmtKind::Break(name) => {
                StmtKind::Break(self.loops.target("break", name, loc, self.report))
            }
            StmtKind::Continue(name) => {
                StmtKind::Continue(self.loops.target("continue", name, loc, self.report))
            }
            _ => return stmt.walk(self),
        };
        Stmt { kind, loc }
    }

    fn label(&mut self, _: Option<Name>) -> Name {
        unreachable!("`stmt` takes care of every statement that has a label")
    }

    fn ty(&mut self, (): ()) {}
}
