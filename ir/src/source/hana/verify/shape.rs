//! What the grammar promises of every tree, however wrong its names and types may be.

use crate::common::limits::NESTING;
use crate::framework::verify::{Findings, Verdict, ensure};
use crate::source::hana::stages::{Callee, Stage};
use crate::source::hana::tree::*;
use crate::source::hana::types::{Base, Type};

pub fn shape<S: Stage>(program: &Program<S>) -> Verdict {
    let mut shape = Shape::default();
    program.visit_children(&mut shape);
    shape.findings.verdict()
}

#[derive(Default)]
struct Shape {
    findings: Findings,
}

impl<'a, S: Stage> Visit<'a, S> for Shape {
    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        self.findings.add(statement(&stmt.kind), stmt.loc);
        if self.findings.descend(stmt.loc) {
            stmt.visit_children(self);
            self.findings.ascend();
        }
    }

    fn variable(&mut self, variable: &'a Variable<S>) {
        let lacks_value = variable.access == Access::Const && variable.value.is_none();
        self.findings.require(!lacks_value, variable.loc, "a `const` needs a value");
        self.findings.add(written(variable.ty, 0), variable.loc);
        variable.visit_children(self);
    }

    fn expr(&mut self, expr: &'a Expr<S>) {
        self.findings.add(expression(&expr.kind), expr.loc);
        if self.findings.descend(expr.loc) {
            expr.visit_children(self);
            self.findings.ascend();
        }
    }

    fn call(&mut self, call: &'a Call<S>) {
        let has_callee = !call.callee.candidates().is_empty();
        self.findings.require(has_callee, call.loc, "a call names at least one function");
        call.visit_children(self);
    }
}

fn statement<S: Stage>(stmt: &StmtKind<S>) -> Verdict {
    match stmt {
        StmtKind::Struct(declared) => {
            declared.fields.iter().try_for_each(|field| written(field.ty, 0))?
        }
        StmtKind::Enum(declared) => {
            ensure!(!declared.literals.is_empty(), "an enum needs at least one literal");
        }
        StmtKind::Function(function) => {
            let parameters = function.header.parameters.iter().map(|parameter| parameter.ty);
            parameters.chain(function.header.result).try_for_each(|ty| written(ty, 0))?;
        }
        StmtKind::If { arms, .. } => {
            ensure!(!arms.is_empty(), "an `if` needs at least one arm");
        }
        StmtKind::Loop { header, .. } => {
            if let LoopHeader::For { step: Some(step), .. } = &**header {
                let assigns = matches!(step.kind, StmtKind::Assign { .. } | StmtKind::Step(_));
                ensure!(
                    assigns,
                    "the step of a `for` is an assignment, an increment or a decrement"
                );
            }
        }
        _ => {}
    }
    Ok(())
}

fn expression<S: Stage>(expr: &ExprKind<S>) -> Verdict {
    match expr {
        &ExprKind::Char(code) => {
            ensure!(char::from_u32(code).is_some(), "{code} is not the code of a character");
        }
        ExprKind::NewSized { element, lengths } => {
            ensure!(!lengths.is_empty(), "`new-sized` needs at least one length");
            written(*element, lengths.len())?;
        }
        ExprKind::New { whole: ty, .. } => written(*ty, 0)?,
        _ => {}
    }
    Ok(())
}

/// A type that the source spells out, and to which it adds that many dimensions.
fn written(ty: Type, added: usize) -> Verdict {
    ensure!(ty.base != Base::Null, "only an expression can have the type `null`");
    ensure!(ty.dimensions as usize + added <= NESTING, "an array has at most {NESTING} dimensions");
    Ok(())
}
