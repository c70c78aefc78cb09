//! An expression can be wanted for its value, for its address, or as a condition.

use dana_ir::core::{Comparison, Condition, Desugared, Guard};
use dana_ir::dana::{self, ExprKind, Typed};
use dana_ir::scalar::Type;

use super::context::{Desugar, Expr, scalar};
use super::operators::{binary, relation, unary};

impl Desugar {
    pub fn value(&mut self, expr: dana::Expr<Typed>) -> Expr {
        let ty = scalar(expr.ty.base);
        match expr.kind {
            ExprKind::Int(value) => Expr::Int(value.into()),
            ExprKind::Byte(value) => Expr::Int(value.into()),
            ExprKind::Var(name) if !self.references.contains(&name) => Expr::Var(name),
            ExprKind::Var(_) | ExprKind::String(_) | ExprKind::Index { .. } => {
                Expr::load(ty, self.address(expr))
            }
            ExprKind::ValueOf(place) => self.value(*place),
            ExprKind::Call(call) => self.call(call, expr.loc),
            ExprKind::Unary { op, operand } => unary(op, self.value(*operand)),
            ExprKind::Binary { op, left, right } => {
                binary(op, ty, self.value(*left), self.value(*right), expr.loc)
            }
        }
    }

    pub fn address(&mut self, place: dana::Expr<Typed>) -> Expr {
        match place.kind {
            ExprKind::Var(name) if self.references.contains(&name) => Expr::Var(name),
            ExprKind::Var(name) => Expr::address(name),
            ExprKind::String(bytes) => self.string(bytes),
            ExprKind::ValueOf(array) => self.address(*array),
            ExprKind::Index { array, index } => {
                let length = self.length(&array);
                let array = self.address(*array);
                let index = self.value(*index);
                let index = Guard::InBounds { ty: Type::I32, index, length, loc: place.loc };
                Expr::element(place.ty.size() as u32, array, Expr::guard(index))
            }
            _ => unreachable!("`typecheck` allows only l-values here"),
        }
    }

    pub fn condition(&mut self, expr: dana::Expr<Typed>) -> Condition<Desugared> {
        if expr.ty != dana::Type::CONDITION {
            return Comparison::nonzero(Type::I8, self.value(expr)).into();
        }
        let mut operand = |operand: Box<_>| Box::new(self.condition(*operand));
        match expr.kind {
            ExprKind::Unary { operand: inner, .. } => Condition::Not(operand(inner)),
            ExprKind::Binary { op: dana::BinaryOp::And, left, right } => {
                Condition::And(operand(left), operand(right))
            }
            ExprKind::Binary { op: dana::BinaryOp::Or, left, right } => {
                Condition::Or(operand(left), operand(right))
            }
            ExprKind::Binary { op, left, right } => {
                let ty = scalar(left.ty.base);
                Comparison::new(relation(op, ty), ty, self.value(*left), self.value(*right)).into()
            }
            _ => unreachable!("only operators give conditions"),
        }
    }

    /// The length of an array's first dimension.
    pub fn length(&self, array: &dana::Expr<Typed>) -> Expr {
        match (array.ty.length(), &array.kind) {
            (Some(length), _) => Expr::Int(length.into()),
            (None, ExprKind::Var(name)) => Expr::Var(self.lengths[name]),
            (None, ExprKind::ValueOf(array)) => self.length(array),
            (None, _) => unreachable!("only a parameter can be an open array"),
        }
    }
}
