//! The state of the scan: the unhandled, active and inactive intervals.
//!
//! Each set is sorted by the position at which the scan must next look at its members, so a step
//! costs nothing for the intervals to which nothing happens.

use std::collections::BTreeSet;

use dana_ir::TempMap;
use dana_ir::x86::Real;
use la_arena::Arena;

use super::loops::Loops;
use crate::back::regalloc::common::interval::{Interval, IntervalId};
use crate::back::regalloc::common::positions::Position;
use crate::back::regalloc::common::problem::Problem;
use crate::back::regalloc::common::registers::Registers;

pub struct Scan<'a, 'p> {
    /// All of them. Handled ones need no set: they are those in none of the three below.
    pub intervals: Arena<Interval<'a>>,
    /// Each is due where it starts.
    pub unhandled: BTreeSet<Entry<'a>>,
    /// Each is due where its present range ends.
    pub active: BTreeSet<Entry<'a>>,
    /// Each is due where its hole ends.
    pub inactive: BTreeSet<Entry<'a>>,
    /// The register that each value had most recently, for hints.
    pub latest_registers: TempMap<Option<Real>>,
    pub registers: &'p Registers,
    pub loops: &'p Loops,
}

/// Of two that are due together, the interval that was made first comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry<'a> {
    pub due: Position,
    pub interval: IntervalId<'a>,
}

impl<'a, 'p> Scan<'a, 'p> {
    pub fn new(intervals: Arena<Interval<'a>>, problem: Problem<'p>, loops: &'p Loops) -> Self {
        let at_start = |(id, interval): (_, &Interval)| Entry { due: interval.start, interval: id };
        Scan {
            unhandled: intervals.iter().map(at_start).collect(),
            active: BTreeSet::new(),
            inactive: BTreeSet::new(),
            intervals,
            latest_registers: problem.function.temps.map(None),
            registers: problem.registers,
            loops,
        }
    }

    pub fn next_unhandled(&mut self) -> Option<IntervalId<'a>> {
        self.unhandled.pop_first().map(|entry| entry.interval)
    }

    /// Looks again at each interval that has reached the end of a range, or of a hole.
    pub fn advance_to(&mut self, position: Position) {
        while let Some(interval) = pop_due(&mut self.active, position) {
            self.classify(interval, position);
        }
        while let Some(interval) = pop_due(&mut self.inactive, position) {
            self.classify(interval, position);
        }
    }

    /// Puts an interval that has a register in the set where it belongs at that position.
    pub fn classify(&mut self, interval: IntervalId<'a>, position: Position) {
        let Some(range) = self.intervals[interval].next_range(position) else {
            return; // It is over, and so it is handled.
        };
        if range.from <= position {
            self.active.insert(Entry { due: range.to, interval });
        } else {
            self.inactive.insert(Entry { due: range.from, interval });
        }
    }

    /// The inactive intervals that come back before this one ends. Only those can be in its way.
    pub fn inactive_during(&self, current: &Interval) -> impl Iterator<Item = &Entry<'a>> {
        self.inactive.iter().take_while(|entry| entry.due < current.end)
    }

    pub fn register_of(&self, entry: &Entry<'a>) -> Real {
        let location = self.intervals[entry.interval].location;
        location.register().expect("an active or inactive interval has a register")
    }
}

fn pop_due<'a>(set: &mut BTreeSet<Entry<'a>>, position: Position) -> Option<IntervalId<'a>> {
    if set.first()?.due > position {
        return None;
    }
    set.pop_first().map(|entry| entry.interval)
}
