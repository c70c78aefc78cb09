//! After `tags`, every place gets the form of value that it takes: tagged, or bare of one type.

use std::fmt;

use crate::framework::syntax::Word;
use crate::framework::verify::{Findings, Verdict};
use crate::source::d::stages::Tagged;
use crate::source::d::tree::*;

pub fn tags(program: &Program<Tagged>) -> Verdict {
    let mut forms = Forms(Findings::default());
    forms.block(&program.body);
    forms.0.verdict()
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Tagged,
    Bare(Type),
}

const TRUTH: Form = Form::Bare(Type::Bool);

struct Forms(Findings);

impl Forms {
    fn expect(&mut self, expr: &Expr<Tagged>, expected: Form) {
        let found = form_of(&expr.kind);
        self.0.require(
            found == expected,
            expr.loc,
            format_args!("expected {expected}, found {found}"),
        );
        match &expr.kind {
            ExprKind::Tag(_, Cast { ty, operand }) => {
                let is_needless = matches!(operand.kind, ExprKind::Untag(..));
                self.0.require(
                    !is_needless,
                    expr.loc,
                    "what was just untagged is not tagged again",
                );
                self.expect(operand, Form::Bare(*ty));
            }
            ExprKind::Unary { op: UnaryOp::Not, operand } => self.expect(operand, TRUTH),
            ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or | BinaryOp::Xor, left, right } => {
                self.expect(left, TRUTH);
                self.expect(right, TRUTH);
            }
            _ => expr.visit_children(self),
        }
    }
}

/// Only the places that take a bare value are spelled out. All others go through `expr`.
impl<'a> Visit<'a, Tagged> for Forms {
    fn expr(&mut self, expr: &'a Expr<Tagged>) {
        self.expect(expr, Form::Tagged);
    }

    fn stmt(&mut self, stmt: &'a Stmt<Tagged>) {
        let StmtKind::If { condition, then, otherwise } = &stmt.kind else {
            return stmt.visit_children(self);
        };
        self.expect(condition, TRUTH);
        self.block(then);
        if let Some(otherwise) = otherwise {
            self.block(otherwise);
        }
    }

    fn header(&mut self, header: &'a Header<Tagged>) {
        match header {
            Header::While(condition) => self.expect(condition, TRUTH),
            Header::Range { first, last, .. } => {
                self.expect(first, Form::Bare(Type::Int));
                self.expect(last, Form::Bare(Type::Int));
            }
            Header::Elements { collection, .. } => self.expr(collection),
        }
    }

    fn call(&mut self, call: &'a Call<Tagged>) {
        self.expect(&call.callee, Form::Bare(Type::Func));
        for argument in &call.arguments {
            self.expr(argument);
        }
    }
}

fn form_of(kind: &ExprKind<Tagged>) -> Form {
    match kind {
        ExprKind::Var(_)
        | ExprKind::Index { .. }
        | ExprKind::Field { .. }
        | ExprKind::Call(_)
        | ExprKind::Tag(..)
        | ExprKind::Unary { op: UnaryOp::Plus | UnaryOp::Minus, .. }
        | ExprKind::Binary {
            op: BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul | BinaryOp::Div,
            ..
        } => Form::Tagged,
        ExprKind::True | ExprKind::False | ExprKind::Is { .. } => TRUTH,
        ExprKind::Unary { .. } | ExprKind::Binary { .. } => TRUTH,
        ExprKind::Untag(_, cast) => Form::Bare(cast.ty),
        ExprKind::None => Form::Bare(Type::None),
        ExprKind::Int(_) => Form::Bare(Type::Int),
        ExprKind::Real(_) => Form::Bare(Type::Real),
        ExprKind::String(_) => Form::Bare(Type::String),
        ExprKind::Array(_) => Form::Bare(Type::Array),
        ExprKind::Tuple(_) => Form::Bare(Type::Tuple),
        ExprKind::Function(_) => Form::Bare(Type::Func),
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Form::Tagged => f.write_str("a tagged value"),
            Form::Bare(ty) => write!(f, "a bare `{}`", ty.word()),
        }
    }
}
