//! Core's operator for each of Dana's. An `int` is signed, and a `byte` is not.

use dana_ir::core::{Comparison, Guard};
use dana_ir::scalar::{BinaryOp, Relation, Type, UnaryOp};
use dana_ir::{Loc, dana};

use super::context::Expr;

pub fn unary(op: dana::UnaryOp, operand: Expr) -> Expr {
    match (op, operand) {
        (dana::UnaryOp::Plus, operand) => operand,
        (dana::UnaryOp::Minus, Expr::Int(value)) => Expr::Int(Type::I32.signed(-value)),
        (dana::UnaryOp::Minus, operand) => Expr::unary(UnaryOp::Neg, Type::I32, operand),
        (dana::UnaryOp::Bang | dana::UnaryOp::Not, operand) => {
            Expr::flag(Comparison::new(Relation::Equal, Type::I8, operand, Expr::Int(0)))
        }
    }
}

pub fn binary(op: dana::BinaryOp, ty: Type, left: Expr, right: Expr, loc: Loc) -> Expr {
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

pub fn relation(op: dana::BinaryOp, ty: Type) -> Relation {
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
