//! The life of each virtual register, or *value* for short: where it is live, and where it is used.
//!
//! This is the interval that `liveness` found. Here we call it a lifetime, and keep the word
//! *interval* for a stretch of it that has one location.

use dana_ir::TempMap;
use dana_ir::x86::{Interval, Range, Virtual};
use smallvec::SmallVec;

use super::uses::{Use, Uses};

pub struct Lifetime<'a> {
    pub value: Virtual,
    /// In order, with a hole between each and the next.
    pub ranges: &'a [Range],
    /// In order.
    pub uses: &'a [Use],
}

/// Pairs what `liveness` found with the uses. They come in the order in which they start.
pub fn lifetimes<'a>(intervals: &'a mut [Interval], uses: &'a TempMap<Uses>) -> Vec<Lifetime<'a>> {
    let mut lifetimes = Vec::with_capacity(intervals.len());
    for Interval { register, ranges } in intervals {
        tidy(ranges);
        lifetimes.push(Lifetime { value: *register, ranges, uses: &uses[register.temp] });
    }
    lifetimes.sort_by_key(|lifetime| lifetime.ranges[0].from);
    lifetimes
}

/// Our own `liveness` gives ranges in order and apart, but a student's need not.
fn tidy(ranges: &mut SmallVec<[Range; 2]>) {
    ranges.retain(|range| range.from < range.to);
    ranges.sort_by_key(|range| range.from);
    ranges.dedup_by(|next, range| {
        let touches = next.from <= range.to;
        if touches {
            range.to = range.to.max(next.to);
        }
        touches
    });
}
