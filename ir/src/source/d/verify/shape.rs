//! What the grammar promises of every tree, however wrong its names may be.

use crate::framework::verify::{Findings, Verdict};
use crate::source::d::stages::Stage;
use crate::source::d::tree::*;

pub fn shape<S: Stage>(program: &Program<S>) -> Verdict {
    let mut shape = Shape::default();
    shape.block(&program.body);
    shape.findings.verdict()
}

#[derive(Default)]
struct Shape {
    findings: Findings,
}

impl<'a, S: Stage> Visit<'a, S> for Shape {
    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        if let StmtKind::Assign { target, .. } = &stmt.kind {
            self.findings.require(
                target.is_place(),
                target.loc,
                "only a variable or an element can be assigned to",
            );
        }
        if self.findings.descend(stmt.loc) {
            stmt.visit_children(self);
            self.findings.ascend();
        }
    }

    /// Casts do not count as levels, because `tags` adds them to a tree that may be at the limit.
    fn expr(&mut self, expr: &'a Expr<S>) {
        if self.findings.descend(expr.loc) {
            expr.uncast().visit_children(self);
            self.findings.ascend();
        }
    }

    fn call(&mut self, call: &'a Call<S>) {
        let callee = call.callee.uncast();
        let is_reference = callee.is_place() || matches!(callee.kind, ExprKind::Call(_));
        self.findings.require(
            is_reference,
            callee.loc,
            "a callee is a variable, an element or another call",
        );
        call.visit_children(self);
    }
}
