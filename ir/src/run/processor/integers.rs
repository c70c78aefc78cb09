//! Integer arithmetic as the processor does it, with the flags that it sets.

use super::flags::{self, Flags};
use super::operands::{signed, spare, unsigned};
use crate::x86::{BinaryOp, Size};

pub struct Computed {
    pub result: u64,
    pub flags: Flags,
}

/// With the operands moved to the top of a word, the host's carry and overflow are those of any
/// width.
#[inline(always)]
pub fn integer(op: BinaryOp, size: Size, left: u64, right: u64) -> Computed {
    let spare = spare(size);
    let high_left = left << spare;
    let high_right = right << spare;
    let (result, carry, overflow) = match op {
        BinaryOp::Add => {
            let overflow = (high_left as i64).checked_add(high_right as i64).is_none();
            (left.wrapping_add(right), high_left.checked_add(high_right).is_none(), overflow)
        }
        BinaryOp::Sub | BinaryOp::Cmp => {
            let overflow = (high_left as i64).checked_sub(high_right as i64).is_none();
            (left.wrapping_sub(right), high_left < high_right, overflow)
        }
        BinaryOp::And | BinaryOp::Test => (left & right, false, false),
        BinaryOp::Or => (left | right, false, false),
        BinaryOp::Xor => (left ^ right, false, false),
        BinaryOp::Imul => {
            let overflow = (high_left as i64).checked_mul(signed(right, size)).is_none();
            let flags = Flags::of(0, 0, overflow, overflow).only(flags::CARRY | flags::OVERFLOW);
            return Computed { result: left.wrapping_mul(right), flags };
        }
        _ => {
            return shift(op, size, left, right as u32 & if size == Size::Qword { 63 } else { 31 });
        }
    };
    Computed { result, flags: Flags::of(result, spare, carry, overflow) }
}

/// The processor sets no flags for a count of zero, so code cannot rely on them there.
#[inline(always)]
fn shift(op: BinaryOp, size: Size, value: u64, count: u32) -> Computed {
    let by = |count: u32| match op {
        BinaryOp::Shl => value << count,
        BinaryOp::Shr => value >> count,
        _ => unsigned((signed(value, size) >> count) as u64, size),
    };
    let Some(almost) = count.checked_sub(1).map(by) else {
        return Computed { result: value, flags: Flags::UNDEFINED };
    };
    let carry = if op == BinaryOp::Shl { signed(almost, size) < 0 } else { almost & 1 != 0 };
    let result = by(count);
    let flags = Flags::of(result, spare(size), carry, false).only(flags::ALL & !flags::OVERFLOW);
    Computed { result, flags }
}

pub struct Division {
    pub quotient: u64,
    pub remainder: u64,
}

/// `None` if the divisor is zero, or the quotient does not fit in that size.
#[inline]
pub fn divide_signed(dividend: i128, divisor: i128, size: Size) -> Option<Division> {
    let quotient = dividend.checked_div(divisor)?;
    if i128::from(signed(quotient as u64, size)) != quotient {
        return None;
    }
    Some(Division { quotient: quotient as u64, remainder: (dividend - quotient * divisor) as u64 })
}

/// The same, without signs.
#[inline]
pub fn divide_unsigned(dividend: u128, divisor: u128, size: Size) -> Option<Division> {
    let quotient = dividend.checked_div(divisor)?;
    if quotient >> (8 * size.bytes()) != 0 {
        return None;
    }
    Some(Division { quotient: quotient as u64, remainder: (dividend - quotient * divisor) as u64 })
}
