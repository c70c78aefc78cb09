//! What is known of one value: its interval, and how far it has come from a loop's parameter.

use dana_ir::Temp;
use dana_ir::scalar::{BinaryOp, Type};

use super::interval::Interval;

#[derive(Clone, Copy)]
pub struct Bounds {
    pub interval: Interval,
    pub drift: Option<Drift>,
}

/// The value is a loop's parameter plus some amount.
#[derive(Clone, Copy)]
pub struct Drift {
    pub from: Temp,
    pub by: Interval,
    pub may_wrap: bool,
}

/// The one way in which a loop's parameter moves, if it moves at all.
#[derive(Clone, Copy)]
pub enum Trend {
    Rising,
    Falling,
}

/// The values of a loop's parameter, given the first and those that come round, and the one at which it ends.
pub fn in_loop(
    parameter: Temp,
    ty: Type,
    first: Interval,
    again: Bounds,
    goal: Option<Interval>,
) -> (Interval, Option<Trend>) {
    let both = first.hull(again.interval);
    let Some(Drift { by, may_wrap, .. }) = again.drift.filter(|drift| drift.from == parameter)
    else {
        return (both, None);
    };
    // Going by ones, it cannot miss a goal that lies ahead.
    match goal {
        Some(goal) if by.is_within(Interval::new(0, 1)) && first.high <= goal.low => {
            return (first.hull(goal), Some(Trend::Rising));
        }
        Some(goal) if by.is_within(Interval::new(-1, 0)) && first.low >= goal.high => {
            return (first.hull(goal), Some(Trend::Falling));
        }
        _ => {}
    }
    let Interval { low: smallest, high: largest } = Interval::all(ty);
    let only_grows = by.low >= 0
        && (!may_wrap || both.high.checked_add(by.high).is_some_and(|top| top <= largest));
    let only_shrinks = by.high <= 0
        && (!may_wrap || both.low.checked_add(by.low).is_some_and(|end| end >= smallest));
    match (only_grows, only_shrinks) {
        (true, true) => (first, Some(Trend::Rising)),
        (true, false) => (Interval::new(first.low, both.high), Some(Trend::Rising)),
        (false, true) => (Interval::new(both.low, first.high), Some(Trend::Falling)),
        (false, false) => (both, None),
    }
}

impl Bounds {
    /// For a value that may come from either.
    pub fn or(self, other: Bounds) -> Bounds {
        let drifts = self.drift.zip(other.drift).filter(|(one, other)| one.from == other.from);
        let either = |(one, other): (Drift, Drift)| Drift {
            by: one.by.hull(other.by),
            may_wrap: one.may_wrap || other.may_wrap,
            ..one
        };
        Bounds { interval: self.interval.hull(other.interval), drift: drifts.map(either) }
    }

    /// Of two parameters in a sum we follow the later, which belongs to the inner loop.
    pub fn drift_after(self, op: BinaryOp, other: Bounds, may_wrap: bool) -> Option<Drift> {
        let origin = |bounds: Bounds| bounds.drift.map(|drift| drift.from.index());
        let (drift, amount) = match op {
            BinaryOp::Add if origin(other) > origin(self) => (other.drift?, self.interval),
            BinaryOp::Add | BinaryOp::Sub => (self.drift?, other.interval),
            _ => return None,
        };
        Some(Drift {
            by: drift.by.exactly(op, amount)?,
            may_wrap: may_wrap || drift.may_wrap,
            ..drift
        })
    }
}

impl From<Interval> for Bounds {
    fn from(interval: Interval) -> Bounds {
        Bounds { interval, drift: None }
    }
}
