//! The transfer function: from the bounds of an assignment's operands, those of its result.

use dana_ir::cfg::Value;
use dana_ir::scalar::{BinaryOp, Conversion, Type, UnaryOp};

use super::bounds::Bounds;
use super::interval::Interval;
use super::known::Known;

/// None if the result could be anything.
pub fn transfer(value: &Value, ty: Type, known: &Known) -> Option<Bounds> {
    match *value {
        Value::Copy(operand) => Some(known.bounds(operand, ty)),
        Value::Binary { left, op, right } => {
            Some(known.bounds(left, ty).binary(op, known.bounds(right, ty), ty))
        }
        Value::Unary { op: UnaryOp::Neg, operand } => {
            let operand = known.interval(operand, ty);
            Some(Interval::only(0).binary(BinaryOp::Sub, operand, ty)?.into())
        }
        Value::Convert { conversion, from, operand } if !from.is_float() => {
            let old = known.interval(operand, from);
            if conversion == Conversion::ZeroExtend && !old.is_natural() {
                Some(Interval::new(0, from.unsigned(-1) as i64).into())
            } else if old.is_within(Interval::all(ty)) {
                Some(old.into())
            } else {
                None
            }
        }
        Value::Flag(_) => Some(Interval::new(0, 1).into()),
        Value::Choose(ref choice) => {
            let then = known.interval(choice.then, ty);
            let otherwise = known.interval(choice.otherwise, ty);
            Some(then.hull(otherwise).into())
        }
        _ => None,
    }
}
