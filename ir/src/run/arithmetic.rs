//! What the operations of [`crate::common::scalar`] compute. A value is its bits, with zeros above
//! them.

use dana_runtime::Fault;

use super::halt::{Step, signal};
use crate::common::scalar::{BinaryOp, Conversion, Relation, Type, UnaryOp};

#[inline(always)]
pub fn unary(op: UnaryOp, ty: Type, value: u64) -> u64 {
    match op {
        UnaryOp::Neg if ty.is_float() => value ^ 1 << (ty.bits() - 1),
        UnaryOp::Neg => ty.unsigned((value as i64).wrapping_neg()),
        UnaryOp::Not => ty.unsigned(!value as i64),
        UnaryOp::Sqrt => from_float(ty, to_float(ty, value).sqrt()),
    }
}

#[inline(always)]
pub fn binary(op: BinaryOp, ty: Type, left: u64, right: u64) -> Step<u64> {
    if ty.is_float() {
        return Ok(float_binary(op, ty, left, right));
    }
    let count = right as u32 & (ty.bits() - 1);
    let result = match op {
        BinaryOp::Add => left.wrapping_add(right),
        BinaryOp::Sub => left.wrapping_sub(right),
        BinaryOp::Mul => left.wrapping_mul(right),
        BinaryOp::And => left & right,
        BinaryOp::Or => left | right,
        BinaryOp::Xor => left ^ right,
        BinaryOp::ShiftLeft => left << count,
        BinaryOp::ShiftRight => (ty.signed(left as i64) >> count) as u64,
        BinaryOp::ShiftRightUnsigned => left >> count,
        BinaryOp::Div | BinaryOp::Rem
            if left == 1 << (ty.bits() - 1) && ty.signed(right as i64) == -1 =>
        {
            return Err(signal(Fault::ZeroDivisor));
        }
        BinaryOp::Div | BinaryOp::Rem | BinaryOp::DivUnsigned | BinaryOp::RemUnsigned => {
            wrapping_division(op, ty, left, right).ok_or_else(|| signal(Fault::ZeroDivisor))?
        }
    };
    Ok(ty.unsigned(result as i64))
}

/// One of the four divisions, unless the divisor is zero. The smallest integer over -1 wraps.
pub fn wrapping_division(op: BinaryOp, ty: Type, left: u64, right: u64) -> Option<u64> {
    let dividend = ty.signed(left as i64);
    let divisor = ty.signed(right as i64);
    if right == 0 {
        return None;
    }
    Some(match op {
        BinaryOp::Div => ty.unsigned(dividend.wrapping_div(divisor)),
        BinaryOp::Rem => ty.unsigned(dividend.wrapping_rem(divisor)),
        BinaryOp::DivUnsigned => left / right,
        _ => left % right,
    })
}

/// An `f64` has so many more digits than an `f32` that computing in it and rounding is exact.
pub fn float_binary(op: BinaryOp, ty: Type, left: u64, right: u64) -> u64 {
    let left = to_float(ty, left);
    let right = to_float(ty, right);
    let result = match op {
        BinaryOp::Add => left + right,
        BinaryOp::Sub => left - right,
        BinaryOp::Mul => left * right,
        _ => left / right,
    };
    from_float(ty, result)
}

#[inline(always)]
pub fn holds(relation: Relation, ty: Type, left: u64, right: u64) -> bool {
    let one = ty.signed(left as i64);
    let other = ty.signed(right as i64);
    let order = if ty.is_float() {
        to_float(ty, left).partial_cmp(&to_float(ty, right))
    } else {
        Some(one.cmp(&other))
    };
    let Some(order) = order else { return relation == Relation::NotEqual };
    let fits = |result: Option<i64>| result.is_some_and(|result| ty.signed(result) == result);
    match relation {
        Relation::Equal => order.is_eq(),
        Relation::NotEqual => order.is_ne(),
        Relation::Less => order.is_lt(),
        Relation::LessOrEqual => order.is_le(),
        Relation::Greater => order.is_gt(),
        Relation::GreaterOrEqual => order.is_ge(),
        Relation::Below => left < right,
        Relation::BelowOrEqual => left <= right,
        Relation::Above => left > right,
        Relation::AboveOrEqual => left >= right,
        Relation::SumFits => fits(one.checked_add(other)),
        Relation::DifferenceFits => fits(one.checked_sub(other)),
        Relation::ProductFits => fits(one.checked_mul(other)),
    }
}

#[inline(always)]
pub fn convert(conversion: Conversion, from: Type, to: Type, value: u64) -> u64 {
    match conversion {
        Conversion::SignExtend => to.unsigned(from.signed(value as i64)),
        Conversion::ZeroExtend | Conversion::Truncate | Conversion::Reinterpret => {
            to.unsigned(value as i64)
        }
        Conversion::ToFloat if from.is_float() => from_float(to, to_float(from, value)),
        Conversion::ToFloat if to == Type::F32 => {
            (from.signed(value as i64) as f32).to_bits().into()
        }
        Conversion::ToFloat => (from.signed(value as i64) as f64).to_bits(),
        Conversion::ToInt => {
            let whole = to_float(from, value).trunc();
            let smallest = 1 << (to.bits() - 1);
            let fits = (-(smallest as f64)..smallest as f64).contains(&whole);
            if fits { to.unsigned(whole as i64) } else { smallest }
        }
    }
}

pub fn to_float(ty: Type, bits: u64) -> f64 {
    if ty == Type::F32 { f32::from_bits(bits as u32).into() } else { f64::from_bits(bits) }
}

pub fn from_float(ty: Type, value: f64) -> u64 {
    if ty == Type::F32 { (value as f32).to_bits().into() } else { value.to_bits() }
}
