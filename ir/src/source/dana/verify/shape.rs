//! What the grammar promises of every tree, however wrong its names and types may be.

use crate::common::limits::{EXPRESSION_DEPTH, NESTING};
use crate::framework::verify::{Findings, Locate, Verdict, ensure, invalid};
use crate::source::dana::stages::Stage;
use crate::source::dana::tree::*;
use crate::source::dana::types::{Base, Type};

/// The deepest expression, inside the deepest blocks and brackets.
const DEEPEST: usize = EXPRESSION_DEPTH + 2 * NESTING;

pub fn shape<S: Stage>(program: &Program<S>) -> Verdict {
    let mut shape = Shape { findings: Findings::with_depth_limit(DEEPEST) };
    shape.findings.add(declarations(&program.main), program.main.header.loc);
    program.main.visit_children(&mut shape);
    shape.findings.verdict()
}

struct Shape {
    findings: Findings,
}

impl<'a, S: Stage> Visit<'a, S> for Shape {
    fn unit(&mut self, unit: &'a Unit<S>) {
        if self.findings.descend(unit.header.loc) {
            self.findings.add(declarations(unit), unit.header.loc);
            unit.visit_children(self);
            self.findings.ascend();
        }
    }

    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        let verdict = match &stmt.kind {
            StmtKind::Assign { target, .. } => lvalue(target, "the target of an assignment"),
            StmtKind::If { arms, .. } if arms.is_empty() => {
                Err(invalid!("an `if` needs at least one arm"))
            }
            _ => Ok(()),
        };
        if self.findings.descend(stmt.loc) {
            self.findings.add(verdict, stmt.loc);
            stmt.visit_children(self);
            self.findings.ascend();
        }
    }

    fn expr(&mut self, expr: &'a Expr<S>) {
        let verdict = match &expr.kind {
            ExprKind::Index { array, .. } => lvalue(array, "what is indexed"),
            ExprKind::ValueOf(place) => lvalue(place, "the operand of `value-of`"),
            _ => Ok(()),
        };
        if self.findings.descend(expr.loc) {
            self.findings.add(verdict, expr.loc);
            expr.visit_children(self);
            self.findings.ascend();
        }
    }
}

fn declarations<S: Stage>(unit: &Unit<S>) -> Verdict {
    header(&unit.header)?;
    unit.locals.iter().try_for_each(local)
}

fn local<S: Stage>(local: &Local<S>) -> Verdict {
    match local {
        Local::Var(variable) => declared_type(&variable.ty, 0).at(variable.loc),
        Local::Decl(_, declared) => header(declared).at(declared.loc),
        Local::Def(_) => Ok(()),
    }
}

fn header(header: &Header) -> Verdict {
    ensure!(header.result != Some(Base::Condition), "a function's result is an `int` or a `byte`");
    for parameter in &header.parameters {
        declared_type(&parameter.ty, 1).at(parameter.loc)?;
    }
    Ok(())
}

fn declared_type(ty: &Type, may_be_open: usize) -> Verdict {
    ensure!(ty.base != Base::Condition, "no variable or parameter is a `condition`");
    let is_closed =
        ty.dimensions.iter().skip(may_be_open).all(|dimension| dimension.length.is_some());
    ensure!(is_closed, "only the first dimension of a parameter may be left open");
    Ok(())
}

fn lvalue<S: Stage>(expr: &Expr<S>, what: &str) -> Verdict {
    ensure!(expr.is_lvalue(), "{what} must be a variable, a string or an element of an array");
    Ok(())
}
