//! The life of each virtual register, or *value* for short: where it is live, and where it is used.
//!
//! This is the interval that `liveness` found. Here we call it a lifetime, and keep the word
//! *interval* for a stretch of it that has one location.

use dana_ir::x86::{Function, Interval, Live, Range, Virtual};
use smallvec::SmallVec;

use super::uses::{Uses, uses};

pub struct Lifetime {
    pub value: Virtual,
    /// In order, with a hole between each and the next.
    pub ranges: SmallVec<[Range; 2]>,
    /// In order.
    pub uses: Uses,
}

/// Adds the uses to what `liveness` found. They come in the order in which they start.
pub fn lifetimes(intervals: Vec<Interval>, function: &Function<Live>) -> Vec<Lifetime> {
    let mut uses = uses(function);
    let mut lifetimes = Vec::with_capacity(intervals.len());
    for Interval { register, ranges } in intervals {
        let uses = std::mem::take(&mut uses[register.temp]);
        lifetimes.push(Lifetime { value: register, ranges: tidy(ranges), uses });
    }
    lifetimes.sort_by_key(|lifetime| lifetime.ranges[0].from);
    lifetimes
}

/// Our own `liveness` gives ranges in order and apart, but a student's need not.
fn tidy(mut ranges: SmallVec<[Range; 2]>) -> SmallVec<[Range; 2]> {
    ranges.retain(|range| range.from < range.to);
    ranges.sort_by_key(|range| range.from);
    ranges.dedup_by(|next, range| {
        let touches = next.from <= range.to;
        if touches {
            range.to = range.to.max(next.to);
        }
        touches
    });
    ranges
}
