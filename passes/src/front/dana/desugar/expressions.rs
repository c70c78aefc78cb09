//! An expression can be wanted for its value, for its address, or as a condition.

use dana_ir::Loc;
use dana_ir::core::{Comparison, Condition, Desugared, Guard};
use dana_ir::dana::{self, ExprKind, Typed};
use dana_ir::scalar::{BinaryOp, Relation, Type, UnaryOp};

use super::context::{Desugar, Expr, scalar};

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
                let (length, array) = (self.length(&array), self.address(*array));
                let index = Guard::InBounds {
                    ty: Type::I32,
                    index: self.value(*index),
                    length,
                    loc: place.loc,
                };
                Expr::element(place.ty.size() as u32, array, Expr::guard(index))
            }
            _ => unreachable!("`typecheck` allows only l-values here"),
        }
    }

    pub fn condition(&mut self, expr: dana::Expr<Typed>) -> Condition<Desugared> {
        if expr.ty != dana::Type::CONDITION {
            return Comparison::nonzero(Type::I8, self.value(expr)).into();
        }
        let mut operand = |expr: Box<_>| Box::new(self.condition(*expr));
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

fn unary(op: dana::UnaryOp, operand: Expr) -> Expr {
    match (op, operand) {
        (dana::UnaryOp::Plus, operand) => operand,
        (dana::UnaryOp::Minus, Expr::Int(value)) => Expr::Int(Type::I32.signed(-value)),
        (dana::UnaryOp::Minus, operand) => Expr::unary(UnaryOp::Neg, Type::I32, operand),
        (dana::UnaryOp::Bang | dana::UnaryOp::Not, operand) => {
            Expr::flag(Comparison::new(Relation::Equal, Type::I8, operand, Expr::Int(0)))
        }
    }
}

/// An `int` is signed, and a `byte` is not.
fn binary(op: dana::BinaryOp, ty: Type, left: Expr, right: Expr, loc: Loc) -> Expr {
    let op = match (op, ty) {
        (dana::BinaryOp::Add, _) => BinaryOp::Add,
        (dana::BinaryOp::Sub, _) => BinaryOp::Sub,
        (dana::BinaryOp::Mul, _) => BinaryOp::Mul,
        (dana::BinaryOp::Div, Type::I32) => BinaryOp::Div,
        (dana::BinaryOp::Div, _) => BinaryOp::DivUnsigned,
        (dana::BinaryOp::Rem, Type::I32) => BinaryOp::Rem,
        (dana::BinaryOp::Rem, _) => BinaryOp::RemUnsigned,
        (dana::BinaryOp::Both, _) => {
            return Expr::binary(BinaryOp::And, ty, truth(left), truth(right));
        }
        (dana::BinaryOp::Either, _) => return truth(Expr::binary(BinaryOp::Or, ty, left, right)),
        _ => unreachable!("a condition is not a value"),
    };
    if op.is_division() {
        Expr::guard(Guard::Divide { op, ty, left, right, loc })
    } else {
        Expr::binary(op, ty, left, right)
    }
}

/// Zero for a zero byte, and one for any other.
fn truth(byte: Expr) -> Expr {
    Expr::flag(Comparison::nonzero(Type::I8, byte))
}

fn relation(op: dana::BinaryOp, ty: Type) -> Relation {
    let (signed, unsigned) = match op {
        dana::BinaryOp::Equal => (Relation::Equal, Relation::Equal),
        dana::BinaryOp::NotEqual => (Relation::NotEqual, Relation::NotEqual),
        dana::BinaryOp::Less => (Relation::Less, Relation::Below),
        dana::BinaryOp::LessOrEqual => (Relation::LessOrEqual, Relation::BelowOrEqual),
        dana::BinaryOp::Greater => (Relation::Greater, Relation::Above),
        dana::BinaryOp::GreaterOrEqual => (Relation::GreaterOrEqual, Relation::AboveOrEqual),
        _ => unreachable!("arithmetic is not a condition"),
    };
    if ty == Type::I32 { signed } else { unsigned }
}
