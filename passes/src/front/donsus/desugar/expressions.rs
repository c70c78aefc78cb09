//! An expression can be wanted for its value, or as a condition. A `bool` is an `i8`, zero or one.

use dana_ir::core::{Call, Comparison, Desugared, Guard};
use dana_ir::donsus::{self, Base, BinaryOp as Op, Copied, ExprKind};
use dana_ir::scalar::{BinaryOp, Conversion, Relation, Type, UnaryOp};
use dana_ir::syntax::Float;
use dana_ir::{Loc, Routine};

use super::context::{Desugar, Expr, Source, scalar};
use crate::front::shared::control::direct_call;

impl Desugar {
    pub fn value(&mut self, expr: Source) -> Expr {
        let base = expr.ty.base();
        let ty = scalar(expr.ty);
        let loc = expr.loc;
        match expr.kind {
            ExprKind::True => Expr::Int(1),
            ExprKind::False => Expr::Int(0),
            ExprKind::Var(name) => Expr::Var(name),
            ExprKind::Int(value) => Expr::Int(ty.signed(value as i64)),
            ExprKind::Float(value) if ty == Type::F32 => {
                Expr::Float(Float::new(value.single().into()))
            }
            ExprKind::Float(value) => Expr::Float(Float::new(value.get())),
            ExprKind::String(bytes) => self.texts.text(&bytes.0),
            ExprKind::Array(items) => self.array(items, expr.ty, loc),
            ExprKind::Index { array, index } => {
                let mut steps = Vec::new();
                let address = self.element(*array, *index, &mut steps, loc);
                Expr::after(steps, Expr::load(ty, address))
            }
            ExprKind::Call(call) => Expr::Call(self.call(call)),
            ExprKind::Negate(operand) => match self.value(*operand) {
                Expr::Int(value) => Expr::Int(ty.signed(value.wrapping_neg())),
                Expr::Float(value) => Expr::Float(Float::new(-value.get())),
                operand => Expr::unary(UnaryOp::Neg, ty, operand),
            },
            ExprKind::Binary { op, left, right } if op.is_arithmetic() => {
                arithmetic(op, base, self.value(*left), self.value(*right), loc)
            }
            ExprKind::Binary { .. } => Expr::flag(self.comparison(expr)),
            ExprKind::Widen(_, operand) => widen(operand.ty.base(), ty, self.value(*operand)),
            ExprKind::Copy(_, array) => self.copy(*array),
        }
    }

    pub fn comparison(&mut self, expr: Source) -> Comparison<Desugared> {
        match expr.kind {
            ExprKind::Binary { op, left, right } => {
                compare(op, left.ty.base(), self.value(*left), self.value(*right), expr.loc)
            }
            _ => Comparison::nonzero(Type::I8, self.value(expr)),
        }
    }

    pub fn call(&mut self, call: donsus::Call<Copied>) -> Box<Call<Desugared>> {
        let arguments = call.arguments.into_iter().map(|argument| self.value(argument)).collect();
        direct_call(call.callee, arguments, call.loc)
    }
}

pub fn arithmetic(op: Op, base: Base, left: Expr, right: Expr, loc: Loc) -> Expr {
    let ty = base.scalar();
    match op {
        Op::Add if base == Base::String => Expr::library(Routine::TextJoin, vec![left, right], loc),
        Op::Add => Expr::binary(BinaryOp::Add, ty, left, right),
        Op::Sub => Expr::binary(BinaryOp::Sub, ty, left, right),
        Op::Mul => Expr::binary(BinaryOp::Mul, ty, left, right),
        Op::Div if base.is_float() => Expr::binary(BinaryOp::Div, ty, left, right),
        Op::Div => {
            let op = if base.is_signed() { BinaryOp::Div } else { BinaryOp::DivUnsigned };
            Expr::guard(Guard::Divide { op, ty, left, right, loc })
        }
        _ => unreachable!("the other operators are comparisons"),
    }
}

pub fn compare(op: Op, base: Base, left: Expr, right: Expr, loc: Loc) -> Comparison<Desugared> {
    let by_sign = |signed, unsigned| if base.is_unsigned() { unsigned } else { signed };
    let relation = match op {
        Op::Less => by_sign(Relation::Less, Relation::Below),
        Op::LessOrEqual => by_sign(Relation::LessOrEqual, Relation::BelowOrEqual),
        Op::Greater => by_sign(Relation::Greater, Relation::Above),
        Op::GreaterOrEqual => by_sign(Relation::GreaterOrEqual, Relation::AboveOrEqual),
        Op::Equal => Relation::Equal,
        Op::NotEqual => Relation::NotEqual,
        Op::Mul | Op::Div | Op::Add | Op::Sub => unreachable!("arithmetic never gives a `bool`"),
    };
    if base == Base::String {
        let are_equal = Expr::library(Routine::TextEqual, vec![left, right], loc);
        return Comparison::new(relation, Type::I8, are_equal, Expr::Int(1));
    }
    Comparison::new(relation, base.scalar(), left, right)
}

/// The same number, in a type that is at least as wide.
pub fn widen(from: Base, to: Type, value: Expr) -> Expr {
    let conversion = match from {
        _ if from.scalar() == to => return value,
        Base::F32 => Conversion::ToFloat,
        Base::U32 => Conversion::ZeroExtend,
        _ => Conversion::SignExtend,
    };
    Expr::convert(conversion, from.scalar(), to, value)
}
