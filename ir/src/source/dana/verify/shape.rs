//! What the grammar promises of every tree, however wrong its names and types may be.

use crate::common::limits::{EXPRESSION_DEPTH, NESTING};
use crate::framework::verify::{Locate, Verdict, ensure, invalid};
use crate::source::dana::stages::Stage;
use crate::source::dana::tree::*;
use crate::source::dana::types::{Base, Type};

/// The deepest expression, inside the deepest blocks and brackets.
const DEEPEST: usize = EXPRESSION_DEPTH + 2 * NESTING;

pub fn shape<S: Stage>(program: &Program<S>) -> Verdict {
    let mut shape = Shape { depth: 0, verdict: Ok(()) };
    shape.unit(&program.main);
    shape.verdict
}

struct Shape {
    depth: usize,
    verdict: Verdict,
}

impl Shape {
    /// Records the verdict on a node and, if all is well so far, goes on to its children.
    fn descend(&mut self, verdict: Verdict, loc: crate::Loc, children: impl FnOnce(&mut Self)) {
        if self.verdict.is_err() {
            return;
        }
        let too_deep = || Err(invalid!("the tree is more than {DEEPEST} levels deep"));
        self.verdict = if self.depth > DEEPEST { too_deep() } else { verdict }.at(loc);
        self.depth += 1;
        children(self);
        self.depth -= 1;
    }
}

impl<'a, S: Stage> Visit<'a, S> for Shape {
    fn unit(&mut self, unit: &'a Unit<S>) {
        let verdict = header(&unit.header).and_then(|()| unit.locals.iter().try_for_each(local));
        self.descend(verdict, unit.header.loc, |shape| unit.visit_children(shape));
    }

    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        let verdict = match &stmt.kind {
            StmtKind::Assign { target, .. } => lvalue(target, "the target of an assignment"),
            StmtKind::If { arms, .. } if arms.is_empty() => {
                Err(invalid!("an `if` needs at least one arm"))
            }
            _ => Ok(()),
        };
        self.descend(verdict, stmt.loc, |shape| stmt.visit_children(shape));
    }

    fn expr(&mut self, expr: &'a Expr<S>) {
        let verdict = match &expr.kind {
            ExprKind::Index { array, .. } => lvalue(array, "what is indexed"),
            ExprKind::ValueOf(place) => lvalue(place, "the operand of `value-of`"),
            _ => Ok(()),
        };
        self.descend(verdict, expr.loc, |shape| expr.visit_children(shape));
    }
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
    header
        .parameters
        .iter()
        .try_for_each(|parameter| declared_type(&parameter.ty, 1).at(parameter.loc))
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
