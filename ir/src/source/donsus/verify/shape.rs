//! What the grammar promises of every tree, however wrong its names and types may be.

use crate::common::name::Name;
use crate::framework::verify::{Findings, Verdict, ensure};
use crate::source::donsus::stages::Stage;
use crate::source::donsus::tree::*;

/// Also puts the name of each definition to the test.
pub fn shape<S: Stage>(program: &Program<S>, test: fn(Name) -> Verdict) -> Verdict {
    let mut shape = Shape { test, findings: Findings::default() };
    program.visit_children(&mut shape);
    shape.findings.verdict()
}

struct Shape {
    test: fn(Name) -> Verdict,
    findings: Findings,
}

impl Shape {
    fn statement<S: Stage>(&self, stmt: &Stmt<S>) -> Verdict {
        match stmt {
            Stmt::Var { variable: Variable { name, .. }, .. } | Stmt::For { name, .. } => {
                (self.test)(*name)?
            }
            Stmt::Def(Function { header, .. }) | Stmt::Prototype(_, header) => {
                (self.test)(header.name)?;
                header.parameters.iter().try_for_each(|parameter| (self.test)(parameter.name))?;
            }
            Stmt::Assign { target, op, .. } => {
                ensure!(
                    target.variable().is_some(),
                    "only a variable or an element of one can be set"
                );
                ensure!(
                    op.is_none_or(BinaryOp::is_arithmetic),
                    "a comparison cannot be joined to `=`"
                );
            }
            Stmt::Step { target, op, .. } => {
                ensure!(
                    target.variable().is_some(),
                    "only a variable or an element of one can step"
                );
                ensure!(matches!(op, BinaryOp::Add | BinaryOp::Sub), "a step is `+` or `-`");
            }
            Stmt::If { arms, .. } => {
                ensure!(!arms.is_empty(), "an `if` needs at least one arm");
            }
            Stmt::Call(_)
            | Stmt::Print { .. }
            | Stmt::Return { .. }
            | Stmt::While { .. }
            | Stmt::Block { .. } => {}
        }
        Ok(())
    }
}

impl<'a, S: Stage> Visit<'a, S> for Shape {
    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        self.findings.add(self.statement(stmt), stmt.loc());
        if self.findings.descend(stmt.loc()) {
            stmt.visit_children(self);
            self.findings.ascend();
        }
    }

    fn expr(&mut self, expr: &'a Expr<S>) {
        if self.findings.descend(expr.loc) {
            expr.visit_children(self);
            self.findings.ascend();
        }
    }
}
