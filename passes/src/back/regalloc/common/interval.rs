//! An interval: a stretch of a value's life, all of which it spends in one location.
//!
//! At first an interval is a whole lifetime. *Splitting* it gives two, which may then get
//! different locations.

use dana_ir::x86::{Range, Real, Virtual};
use la_arena::Idx;

use super::lifetimes::Lifetime;
use super::positions::{Position, ending_after, first_intersection};
use super::uses::Use;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Location {
    Register(Real),
    /// Each value has a spill slot of its own, should it need one.
    SpillSlot,
}

impl Location {
    pub fn register(self) -> Option<Real> {
        match self {
            Location::Register(register) => Some(register),
            Location::SpillSlot => None,
        }
    }
}

pub type IntervalId<'a> = Idx<Interval<'a>>;

#[derive(Clone, Copy)]
pub struct Interval<'a> {
    pub value: Virtual,
    /// The first position at which it is live.
    pub start: Position,
    /// It is not live here, nor anywhere after.
    pub end: Position,
    /// It stays in the spill slot unless an allocator gives it a register.
    pub location: Location,
    pub uses: &'a [Use],
    /// After a split, the first of these may begin before `start`, and the last go on after `end`.
    ranges: &'a [Range],
}

impl<'a> Interval<'a> {
    pub fn whole(&Lifetime { value, ranges, uses }: &Lifetime<'a>) -> Self {
        let start = ranges[0].from;
        let end = ranges[ranges.len() - 1].to;
        Interval { value, start, end, location: Location::SpillSlot, uses, ranges }
    }

    /// Ends it at that position, and gives the rest, if there is any.
    pub fn split_off(&mut self, position: Position) -> Option<Interval<'a>> {
        let start = self.next_range(position)?.from.max(position);
        let earlier_uses = self.uses.partition_point(|used| used.position < position);
        let rest = Interval {
            start,
            location: Location::SpillSlot,
            uses: &self.uses[earlier_uses..],
            ranges: ending_after(self.ranges, position),
            ..*self
        };
        self.end = position;
        self.uses = &self.uses[..earlier_uses];
        self.ranges = &self.ranges[..self.ranges.partition_point(|range| range.from < position)];
        Some(rest)
    }

    /// A copy of just the part from one position at which it is live up to another.
    pub fn between(mut self, from: Position, to: Position) -> Interval<'a> {
        let mut part = self.split_off(from).expect("it is live where the part starts");
        part.split_off(to);
        part
    }

    pub fn ranges(&self) -> impl Iterator<Item = Range> {
        self.ranges.iter().map(|&range| self.own_part_of(range))
    }

    /// The range that covers the position, or else the first that comes after it.
    pub fn next_range(&self, position: Position) -> Option<Range> {
        let range = self.own_part_of(*ending_after(self.ranges, position).first()?);
        (position < range.to).then_some(range)
    }

    pub fn covers(&self, position: Position) -> bool {
        self.next_range(position).is_some_and(|range| range.from <= position)
    }

    /// The first position at which both are live.
    pub fn intersection(&self, other: &Interval) -> Option<Position> {
        let both = Range { from: self.start.max(other.start), to: self.end.min(other.end) };
        first_intersection(self.ranges, other.ranges, both)
    }

    pub fn intersection_with_ranges(&self, ranges: &[Range]) -> Option<Position> {
        first_intersection(self.ranges, ranges, Range { from: self.start, to: self.end })
    }

    pub fn uses_before(&self, position: Position) -> &'a [Use] {
        &self.uses[..self.uses.partition_point(|used| used.position < position)]
    }

    /// Its uses at that position and after.
    pub fn uses_from(&self, position: Position) -> &'a [Use] {
        &self.uses[self.uses_before(position).len()..]
    }

    fn own_part_of(&self, range: Range) -> Range {
        Range { from: range.from.max(self.start), to: range.to.min(self.end) }
    }
}
