//! After `loop-labels`, a label means one loop of its function, and is used only inside that loop.

use crate::common::name::Name;
use crate::framework::verify::{Findings, Scopes, Verdict};
use crate::source::hana::stages::Stage;
use crate::source::hana::tree::*;

pub fn labels<S: Stage<Label = Name>>(program: &Program<S>) -> Verdict {
    let mut labels = Labels::default();
    program.visit_children(&mut labels);
    labels.findings.verdict()
}

#[derive(Default)]
struct Labels {
    /// The function's labels. Each is in scope inside its loop.
    loops: Scopes,
    findings: Findings,
}

impl<'a, S: Stage<Label = Name>> Visit<'a, S> for Labels {
    fn function(&mut self, function: &'a Function<S>) {
        let outer = std::mem::take(&mut self.loops);
        function.visit_children(self);
        self.loops = outer;
    }

    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        match &stmt.kind {
            StmtKind::Loop { label, body, .. } => {
                self.loops.open();
                let is_new = self.loops.declare(*label, ());
                self.findings.require(
                    is_new,
                    stmt.loc,
                    format_args!("two loops have the label `{label}`"),
                );
                let is_free = !label.stem().starts_with('_');
                self.findings.require(is_free, stmt.loc, "only `desugar` starts a label with `_`");
                self.block(body);
                self.loops.close();
            }
            StmtKind::Break(label) | StmtKind::Continue(label) => {
                let is_inside = self.loops.contains(*label);
                self.findings.require(
                    is_inside,
                    stmt.loc,
                    format_args!("no loop around this has the label `{label}`"),
                );
            }
            _ => stmt.visit_children(self),
        }
    }

    fn expr(&mut self, _: &'a Expr<S>) {}
}
