//! Narrowing: bounds for a loop's parameter, from what came round in the walk before.
//!
//! If what came round is the parameter itself plus some amount, it is an *induction variable*. If
//! that amount is never negative and the sum never wraps, it stays at or above its first value.

use dana_ir::Temp;
use dana_ir::cfg::{Block, Comparison, Exit, Operand, Parameter, Ssa};
use dana_ir::scalar::Relation;

use super::bounds::{Bounds, Drift};
use super::interval::Interval;
use super::known::Known;
use crate::analysis::block_id::BlockId;
use crate::analysis::control_flow::ControlFlow;

/// A value stays close to a parameter if it differs by no more than this.
const CLOSE: i64 = 1 << 16;

/// The one way in which a loop's parameter moves, if it moves at all.
#[derive(Clone, Copy)]
pub enum Trend {
    Rising,
    Falling,
}

pub struct Narrowed {
    pub interval: Interval,
    pub trend: Option<Trend>,
}

/// It enters the loop as `first` and comes round as `again`. `last` is its [`final_value`].
pub fn narrow(
    parameter: Parameter,
    first: Interval,
    again: Bounds,
    last: Option<Interval>,
) -> Narrowed {
    let rising = |interval| Narrowed { interval, trend: Some(Trend::Rising) };
    let falling = |interval| Narrowed { interval, trend: Some(Trend::Falling) };
    let both = first.hull(again.interval);
    let Drift { by: step, may_wrap, .. } = match again.drift {
        Some(drift) if drift.from == parameter.temp => drift,
        _ => return Narrowed { interval: both, trend: None },
    };

    // Going by ones, it cannot miss a final value that lies ahead.
    if let Some(last) = last {
        if step.is_within(Interval::new(0, 1)) && first.high <= last.low {
            return rising(first.hull(last));
        }
        if step.is_within(Interval::new(-1, 0)) && first.low >= last.high {
            return falling(first.hull(last));
        }
    }

    let all = Interval::all(parameter.ty);
    let has_room_above = both.high.checked_add(step.high).is_some_and(|next| next <= all.high);
    let has_room_below = both.low.checked_add(step.low).is_some_and(|next| next >= all.low);
    let never_falls = step.low >= 0 && (!may_wrap || has_room_above);
    let never_rises = step.high <= 0 && (!may_wrap || has_room_below);
    match (never_falls, never_rises) {
        (true, true) => rising(first),
        (true, false) => rising(Interval::new(first.low, both.high)),
        (false, true) => falling(Interval::new(both.low, first.high)),
        (false, false) => Narrowed { interval: both, trend: None },
    }
}

/// The value of the header's parameter at which its loop ends, if it tests for just one.
pub fn final_value(
    parameter: Temp,
    header: BlockId,
    blocks: &[Block<Ssa>],
    flow: &ControlFlow,
    known: &Known,
) -> Option<Interval> {
    let Exit::Branch { comparison, then, otherwise, .. } = &blocks[header].exit else {
        return None;
    };
    let Comparison { ty, left, relation, right } = *comparison;
    if left != Operand::Temp(parameter) {
        return None;
    }
    let if_equal = match relation {
        Relation::Equal => then,
        Relation::NotEqual => otherwise,
        _ => return None,
    };
    let leaves = !flow.is_inside(if_equal.label, flow.loop_at(header));
    let is_invariant = blocks[header].dests().all(|dest| right != Operand::Temp(dest.temp));
    if leaves && is_invariant { Some(known.interval(right, ty)) } else { None }
}

/// A value that stays close to a loop's parameter, which moves just one way.
pub struct Induction {
    pub parameter: Temp,
    /// The most that the value exceeds the parameter by.
    pub most_ahead: i64,
    pub trend: Trend,
}

impl Induction {
    pub(super) fn of(drift: Drift, trend: Trend) -> Option<Induction> {
        if drift.by.is_within(Interval::new(-CLOSE, CLOSE)) {
            Some(Induction { parameter: drift.from, most_ahead: drift.by.high, trend })
        } else {
            None
        }
    }
}
