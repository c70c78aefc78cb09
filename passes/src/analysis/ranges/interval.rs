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

    pub fn is_natural(self) -> bool {
        self.low >= 0
    }

    pub fn is_within(self, other: Interval) -> bool {
        other.low <= self.low && self.high <= other.high
    }

    pub fn hull(self, other: Interval) -> Interval {
        Interval::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// None if they have nothing in common.
    pub fn intersection(self, other: Interval) -> Option<Interval> {
        Some(Interval::new(self.low.max(other.low), self.high.min(other.high)))
            .filter(|it| it.low <= it.high)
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
            _ => {
                let times = |by: i64| {
                    Some(
                        Interval::only(self.low.checked_mul(by)?)
                            .hull(Interval::only(self.high.checked_mul(by)?)),
                    )
                };
                times(other.low)?.hull(times(other.high)?)
            }
        })
    }

    /// None if the result could be anything, as it can when it may wrap.
    pub fn binary(self, op: BinaryOp, other: Interval, ty: Type) -> Option<Interval> {
        use BinaryOp::*;
        let count = Some(other.low)
            .filter(|&count| count == other.high && (0..ty.bits().into()).contains(&count));
        let are_natural = self.is_natural() && other.is_natural();
        let result = match op {
            Add | Sub | Mul => self.exactly(op, other)?,
            Div | DivUnsigned if other.low > 0 && (op == Div || self.is_natural()) => {
                let over = |by: i64| Interval::new(self.low / by, self.high / by);
                over(other.low).hull(over(other.high))
            }
            Div if are_natural => Interval::new(0, self.high),
            Rem => {
                let largest = other.high.max(other.low.saturating_neg()).max(1);
                let largest = if other.low == i64::MIN { largest } else { largest - 1 };
                Interval::new(self.low.clamp(-largest, 0), self.high.clamp(0, largest))
            }
            RemUnsigned if other.is_natural() => Interval::new(0, other.high.max(1) - 1),
            And => Interval::new(
                0,
                [self, other].iter().filter(|it| it.is_natural()).map(|it| it.high).min()?,
            ),
            Or | Xor if are_natural => {
                Interval::new(0, i64::MAX >> ((self.high | other.high).leading_zeros() - 1))
            }
            ShiftLeft => {
                self.exactly(Mul, Interval::only(1 << count.filter(|&count| count < 63)?))?
            }
            ShiftRightUnsigned if !self.is_natural() => {
                Interval::new(0, (ty.unsigned(-1) >> count.filter(|&count| count > 0)?) as i64)
            }
            ShiftRight | ShiftRightUnsigned => {
                Interval::new(self.low >> count?, self.high >> count?)
            }
            _ => return None,
        };
        Some(result).filter(|result| result.is_within(Interval::all(ty)))
    }

    /// Those of its values that stand in the relation to some value of the other. None if there are none.
    pub fn such_that(self, relation: Relation, other: Interval) -> Option<Interval> {
        use Relation::*;
        let (low, high) = match relation {
            Equal => (other.low, other.high),
            NotEqual if other == Interval::only(self.low) => (self.low.checked_add(1)?, self.high),
            NotEqual if other == Interval::only(self.high) => (self.low, self.high.checked_sub(1)?),
            Less => (self.low, other.high.checked_sub(1)?),
            LessOrEqual => (self.low, other.high),
            Greater => (other.low.checked_add(1)?, self.high),
            GreaterOrEqual => (other.low, self.high),
            Below if other.is_natural() => (0, other.high - 1),
            BelowOrEqual if other.is_natural() => (0, other.high),
            Above if self.is_natural() && other.is_natural() => {
                (other.low.checked_add(1)?, self.high)
            }
            AboveOrEqual if self.is_natural() && other.is_natural() => (other.low, self.high),
            _ => return Some(self),
        };
        self.intersection(Interval::new(low, high))
    }
}
