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

impl Bounds {
    /// A loop's parameter is itself plus nothing.
    pub fn of_loop_parameter(parameter: Temp, interval: Interval) -> Bounds {
        let drift = Drift { from: parameter, by: Interval::only(0), may_wrap: false };
        Bounds { interval, drift: Some(drift) }
    }

    /// For a value that may come from either.
    pub fn join(self, other: Bounds) -> Bounds {
        let drift = match (self.drift, other.drift) {
            (Some(one), Some(other)) if one.from == other.from => Some(Drift {
                from: one.from,
                by: one.by.hull(other.by),
                may_wrap: one.may_wrap || other.may_wrap,
            }),
            _ => None,
        };
        Bounds { interval: self.interval.hull(other.interval), drift }
    }

    pub fn binary(self, op: BinaryOp, other: Bounds, ty: Type) -> Bounds {
        let interval = self.interval.binary(op, other.interval, ty);
        let may_wrap = interval.is_none();
        // Of two parameters in a sum we follow the later, which belongs to the inner loop.
        let origin = |bounds: Bounds| bounds.drift.map(|drift| drift.from.index());
        let drift = match op {
            BinaryOp::Add if origin(other) > origin(self) => other.moved(op, self, may_wrap),
            BinaryOp::Add | BinaryOp::Sub => self.moved(op, other, may_wrap),
            _ => None,
        };
        Bounds { interval: interval.unwrap_or(Interval::all(ty)), drift }
    }

    /// Its drift, once the amount has been added or subtracted.
    fn moved(self, op: BinaryOp, amount: Bounds, may_wrap: bool) -> Option<Drift> {
        let old = self.drift?;
        let by = old.by.exactly(op, amount.interval)?;
        Some(Drift { from: old.from, by, may_wrap: may_wrap || old.may_wrap })
    }
}

impl From<Interval> for Bounds {
    fn from(interval: Interval) -> Bounds {
        Bounds { interval, drift: None }
    }
}
