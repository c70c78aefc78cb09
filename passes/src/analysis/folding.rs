//! What an operation gives, where its operands alone settle that.
//!
//! Arithmetic on floats is left for run time.

use dana_ir::cfg::{Comparison, Operand, Value};
use dana_ir::scalar::{BinaryOp, Conversion, Relation, Type, UnaryOp};
use dana_ir::syntax::Float;

pub fn zero(ty: Type) -> Operand {
    if ty.is_float() { Operand::Float(Float::new(0.0)) } else { Operand::Int(0) }
}

/// The value as a plain operand, if it is one.
pub fn fold(value: &Value, ty: Type) -> Option<Operand> {
    use Operand::Int;
    let result = match *value {
        Value::Copy(Int(value)) => value,
        Value::Copy(operand) => return Some(operand),
        Value::Binary { left: Int(left), op, right: Int(right) } => binary(op, ty, left, right)?,
        Value::Unary { op: UnaryOp::Neg, operand: Int(value) } => value.wrapping_neg(),
        Value::Unary { op: UnaryOp::Not, operand: Int(value) } => !value,
        Value::Convert { conversion, from, operand: Int(value) } => match conversion {
            Conversion::ZeroExtend => from.unsigned(value) as i64,
            Conversion::SignExtend | Conversion::Truncate => from.signed(value),
            Conversion::ToFloat if ty == Type::F64 => {
                return Some(Operand::Float(Float::new(from.signed(value) as f64)));
            }
            _ => return None,
        },
        Value::Flag(comparison) => decide(comparison)?.into(),
        Value::Choose(ref choice) if choice.then == choice.otherwise => return Some(choice.then),
        Value::Choose(ref choice) => {
            return Some(if decide(choice.comparison)? { choice.then } else { choice.otherwise });
        }
        _ => return None,
    };
    Some(Int(ty.signed(result)))
}

/// A division that would stop the program has no value.
fn binary(op: BinaryOp, ty: Type, left: i64, right: i64) -> Option<i64> {
    let count = right as u32 % ty.bits();
    let left = ty.signed(left);
    let right = ty.signed(right);
    Some(match op {
        BinaryOp::Add => left.wrapping_add(right),
        BinaryOp::Sub => left.wrapping_sub(right),
        BinaryOp::Mul => left.wrapping_mul(right),
        BinaryOp::Div | BinaryOp::Rem if right == -1 && left == -1 << (ty.bits() - 1) => {
            return None;
        }
        BinaryOp::Div => left.checked_div(right)?,
        BinaryOp::Rem => left.checked_rem(right)?,
        BinaryOp::DivUnsigned => ty.unsigned(left).checked_div(ty.unsigned(right))? as i64,
        BinaryOp::RemUnsigned => ty.unsigned(left).checked_rem(ty.unsigned(right))? as i64,
        BinaryOp::And => left & right,
        BinaryOp::Or => left | right,
        BinaryOp::Xor => left ^ right,
        BinaryOp::ShiftLeft => left << count,
        BinaryOp::ShiftRight => left >> count,
        BinaryOp::ShiftRightUnsigned => (ty.unsigned(left) >> count) as i64,
    })
}

/// Whether the comparison holds, if that can be told.
pub fn decide(Comparison { ty, left, relation, right }: Comparison) -> Option<bool> {
    use Relation::*;
    let (left, right) = match (left, relation, right) {
        (Operand::Int(left), _, Operand::Int(right)) => (ty.signed(left), ty.signed(right)),
        (_, SumFits | DifferenceFits, Operand::Int(0)) | (_, ProductFits, Operand::Int(0 | 1)) => {
            return Some(true);
        }
        (
            Operand::Global(_) | Operand::Slot(_) | Operand::Code(_),
            Equal | NotEqual,
            Operand::Int(0),
        ) => (1, 0),
        _ if left == right && !ty.is_float() && !matches!(relation, SumFits | ProductFits) => {
            (0, 0)
        }
        _ => return None,
    };
    let fits = |result: Option<i64>| result.is_some_and(|result| ty.signed(result) == result);
    Some(match relation {
        Equal => left == right,
        NotEqual => left != right,
        Less => left < right,
        LessOrEqual => left <= right,
        Greater => left > right,
        GreaterOrEqual => left >= right,
        Below => ty.unsigned(left) < ty.unsigned(right),
        BelowOrEqual => ty.unsigned(left) <= ty.unsigned(right),
        Above => ty.unsigned(left) > ty.unsigned(right),
        AboveOrEqual => ty.unsigned(left) >= ty.unsigned(right),
        SumFits => fits(left.checked_add(right)),
        DifferenceFits => fits(left.checked_sub(right)),
        ProductFits => fits(left.checked_mul(right)),
    })
}

/// Whether the value may be computed at any time, or not at all, with nobody the wiser.
pub fn is_harmless(value: &Value, ty: Type) -> bool {
    match *value {
        Value::Load(_) | Value::Call(_) => false,
        Value::Binary { op, right, .. } if op.is_division() && !ty.is_float() => {
            matches!(right, Operand::Int(divisor) if !matches!(ty.signed(divisor), 0 | -1))
        }
        _ => true,
    }
}
