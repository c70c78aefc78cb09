//! Questions about sorted lists of ranges. Each skips ahead by binary search, so that a long interval
//! with many holes costs little more than a short one.

use dana_ir::x86::{Interval, Range};

/// The ranges that end after that position.
pub fn after(ranges: &[Range], position: u32) -> &[Range] {
    if ranges.first().is_none_or(|first| first.to > position) {
        return ranges;
    }
    // The answer is usually near the start, so the search doubles its way out from there.
    let mut bound = 1;
    while ranges.get(bound).is_some_and(|range| range.to <= position) {
        bound = 2 * bound + 1;
    }
    &ranges[ranges[..bound.min(ranges.len())].partition_point(|range| range.to <= position)..]
}

/// The first position from `from` onward that the ranges cover.
pub fn next_covered(ranges: &[Range], from: u32) -> Option<u32> {
    after(ranges, from).first().map(|range| range.from.max(from))
}

/// The first position in the window that both lists cover.
pub fn first_overlap(mut a: &[Range], mut b: &[Range], window: Range) -> Option<u32> {
    let mut position = window.from;
    while position < window.to {
        (a, b) = (after(a, position), after(b, position));
        let both_started = a.first()?.from.max(b.first()?.from);
        if both_started <= position {
            return Some(position);
        }
        position = both_started;
    }
    None
}

/// The parts of the ranges that lie in the window.
pub fn within(ranges: &[Range], window: Range) -> impl Iterator<Item = Range> {
    let touching =
        after(ranges, window.from).iter().take_while(move |range| range.from < window.to);
    touching
        .map(move |range| Range { from: range.from.max(window.from), to: range.to.min(window.to) })
}

/// The intervals by their starts, each with its ranges in order and apart. Our own `liveness` gives them so,
/// but another may not.
pub fn in_order(mut intervals: Vec<Interval>) -> Vec<Interval> {
    for Interval { ranges, .. } in &mut intervals {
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
    intervals.sort_by_key(|interval| interval.ranges[0].from);
    intervals
}
