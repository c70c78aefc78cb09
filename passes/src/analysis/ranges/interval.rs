//! Arithmetic on intervals: what can be said of a result, given bounds on the operands.

use dana_ir::scalar::{BinaryOp, Relation, Type};

/// The integers from `low` to `high`, both included. Values are read as signed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Interval {
    pub low: i64,
    pub high: i64,
}

impl Interval {
    pub fn new(low: i64, high: i64) -> Interval {
        Interval { low, high }
    }

    pub fn all(ty: Type) -> Interval {
        Interval::new(i64::MIN >> (64 - ty.bits()), i64::MAX >> (64 - ty.bits()))
    }

    pub fn only(value: i64) -> Interval {
        Interval::new(value, value)
    }

    /// Whether none of it is negative.
    pub fn is_natural(self) -> bool {
        self.low >= 0
    }

    pub fn is_within(self, other: Interval) -> bool {
        other.low <= self.low && self.high <= other.high
    }

    /// The smallest interval that holds both: their join.
    pub fn hull(self, other: Interval) -> Interval {
        Interval::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// None if they have nothing in common.
    fn intersection(self, other: Interval) -> Option<Interval> {
        let low = self.low.max(other.low);
        let high = self.high.min(other.high);
        if low <= high { Some(Interval::new(low, high)) } else { None }
    }

    /// None if the result could be anything, as it can when it may wrap.
    pub fn binary(self, op: BinaryOp, other: Interval, ty: Type) -> Option<Interval> {
        use BinaryOp::*;
        let are_natural = self.is_natural() && other.is_natural();
        let result = match op {
            Add | Sub | Mul => self.exactly(op, other)?,
            Div | DivUnsigned if other.low > 0 && (op == Div || self.is_natural()) => {
                let over = |divisor: i64| Interval::new(self.low / divisor, self.high / divisor);
                over(other.low).hull(over(other.high))
            }
            Div if are_natural => Interval::new(0, self.high),
            // A remainder has the dividend's sign, and is nearer to zero than the divisor is.
            Rem => {
                let divisor = other.high.max(other.low.saturating_neg()).max(1);
                let largest = if other.low == i64::MIN { divisor } else { divisor - 1 };
                Interval::new(self.low.clamp(-largest, 0), self.high.clamp(0, largest))
            }
            RemUnsigned if other.is_natural() => Interval::new(0, other.high.max(1) - 1),
            // It has only bits that both operands have.
            And if are_natural => Interval::new(0, self.high.min(other.high)),
            And if self.is_natural() => Interval::new(0, self.high),
            And if other.is_natural() => Interval::new(0, other.high),
            // It has no bit above the highest that either may have.
            Or | Xor if are_natural => {
                let unused_bits = (self.high | other.high).leading_zeros() - 1;
                Interval::new(0, i64::MAX >> unused_bits)
            }
            ShiftLeft | ShiftRight | ShiftRightUnsigned => self.shifted(op, other, ty)?,
            _ => return None,
        };
        if result.is_within(Interval::all(ty)) { Some(result) } else { None }
    }

    /// The results of `+`, `-` or `*` before they wrap, unless some are beyond even 64 bits.
    pub fn exactly(self, op: BinaryOp, other: Interval) -> Option<Interval> {
        Some(match op {
            BinaryOp::Add => {
                Interval::new(self.low.checked_add(other.low)?, self.high.checked_add(other.high)?)
            }
            BinaryOp::Sub => {
                Interval::new(self.low.checked_sub(other.high)?, self.high.checked_sub(other.low)?)
            }
            _ => self.times(other.low)?.hull(self.times(other.high)?),
        })
    }

    fn times(self, factor: i64) -> Option<Interval> {
        let one_end = self.low.checked_mul(factor)?;
        let other_end = self.high.checked_mul(factor)?;
        Some(Interval::new(one_end.min(other_end), one_end.max(other_end)))
    }

    /// Only a shift by a constant is followed.
    fn shifted(self, op: BinaryOp, counts: Interval, ty: Type) -> Option<Interval> {
        let count = counts.low;
        if count != counts.high || !(0..ty.bits().into()).contains(&count) {
            return None;
        }
        match op {
            BinaryOp::ShiftLeft if count == 63 => None,
            BinaryOp::ShiftLeft => self.times(1 << count),
            BinaryOp::ShiftRightUnsigned if !self.is_natural() => match count {
                0 => None,
                _ => Some(Interval::new(0, (ty.unsigned(-1) >> count) as i64)),
            },
            _ => Some(Interval::new(self.low >> count, self.high >> count)),
        }
    }

    /// Those of its values that stand in the relation to some value of the other, if there are any.
    pub fn such_that(self, relation: Relation, other: Interval) -> Option<Interval> {
        use Relation::*;
        let at_least = |low| Interval::new(low, i64::MAX);
        let at_most = |high| Interval::new(i64::MIN, high);
        let are_natural = self.is_natural() && other.is_natural();
        let allowed = match relation {
            Equal => other,
            NotEqual if other == Interval::only(self.low) => at_least(self.low.checked_add(1)?),
            NotEqual if other == Interval::only(self.high) => at_most(self.high.checked_sub(1)?),
            Less => at_most(other.high.checked_sub(1)?),
            LessOrEqual => at_most(other.high),
            Greater => at_least(other.low.checked_add(1)?),
            GreaterOrEqual => at_least(other.low),
            // Read as unsigned, a negative number is above all the others.
            Below if other.is_natural() => Interval::new(0, other.high - 1),
            BelowOrEqual if other.is_natural() => Interval::new(0, other.high),
            Above if are_natural => at_least(other.low.checked_add(1)?),
            AboveOrEqual if are_natural => at_least(other.low),
            _ => return Some(self),
        };
        self.intersection(allowed)
    }
}
