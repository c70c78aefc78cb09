//! An allocator's answer: where each value is at each position, and the moves that get it there.

use dana_ir::x86::{Fate, Piece, Placement, Virtual};
use dana_ir::{TempMap, Temps};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::interval::{Interval, Location};
use super::lifetimes::Lifetime;
use super::positions::Position;
use crate::analysis::block_id::BlockId;

pub struct Allocation<'a> {
    pub locations: Locations<'a>,
    pub moves: Moves,
    /// For people: the table at the head of the function in the snapshot.
    pub table: Vec<Placement>,
}

/// The moves in one list must seem to happen all at once.
#[derive(Default)]
pub struct Moves {
    /// Each list goes just before the instruction that reads or writes at that position.
    pub in_blocks: FxHashMap<Position, Vec<Move>>,
    /// Each store goes just after the instruction that writes at that position.
    pub after_writes: FxHashMap<Position, Move>,
    pub on_edges: Vec<EdgeMoves>,
}

pub struct EdgeMoves {
    pub from: BlockId,
    pub to: BlockId,
    pub moves: Vec<Move>,
}

#[derive(Clone, Copy)]
pub struct Move {
    pub value: Virtual,
    pub from: Location,
    pub to: Location,
}

impl Move {
    pub fn is_store(&self) -> bool {
        self.to == Location::SpillSlot
    }
}

impl Moves {
    pub fn add(&mut self, position: Position, step: Move) {
        self.in_blocks.entry(position).or_default().push(step);
    }
}

pub struct Locations<'a> {
    lifetimes: &'a [Lifetime<'a>],
    /// Each value's intervals, in order.
    intervals: TempMap<SmallVec<[Interval<'a>; 1]>>,
}

impl<'a> Locations<'a> {
    pub fn new(
        lifetimes: &'a [Lifetime],
        all_intervals: impl IntoIterator<Item = Interval<'a>>,
        temps: &Temps,
    ) -> Self {
        let mut intervals = temps.map(SmallVec::<[Interval; 1]>::new());
        for interval in all_intervals {
            intervals[interval.value.temp].push(interval);
        }
        for lifetime in lifetimes {
            intervals[lifetime.value.temp].sort_by_key(|interval| interval.start);
        }
        Locations { lifetimes, intervals }
    }

    pub fn intervals_of(&self, value: Virtual) -> &[Interval<'a>] {
        &self.intervals[value.temp]
    }

    /// Wherever no interval says otherwise, a live value is in its spill slot.
    pub fn at(&self, value: Virtual, position: Position) -> Location {
        self.interval_at(value, position).map_or(Location::SpillSlot, |interval| interval.location)
    }

    pub fn interval_at(&self, value: Virtual, position: Position) -> Option<&Interval<'a>> {
        let intervals = self.intervals_of(value);
        let ended = intervals.partition_point(|interval| interval.end <= position);
        intervals.get(ended).filter(|interval| interval.start <= position)
    }

    pub fn table(&self) -> Vec<Placement> {
        self.lifetimes.iter().map(|lifetime| self.placement(lifetime.value)).collect()
    }

    fn placement(&self, value: Virtual) -> Placement {
        let stays = self.intervals_of(value).chunk_by(|one, next| one.location == next.location);
        let mut pieces = Vec::with_capacity(1); // Few values ever move.
        pieces.extend(stays.map(piece));
        let fate = if pieces.iter().any(|piece: &Piece| piece.is_spilled) {
            Some(Fate::Spilled)
        } else if pieces.len() > 1 {
            Some(Fate::Split)
        } else {
            None
        };
        Placement { register: value, pieces, fate }
    }
}

/// Intervals that follow one another in the same location are shown as one.
fn piece(intervals: &[Interval]) -> Piece {
    let register = intervals[0].location.register();
    let mut piece = Piece { ranges: SmallVec::new(), register, is_spilled: register.is_none() };
    for range in intervals.iter().flat_map(Interval::ranges) {
        match piece.ranges.last_mut() {
            Some(latest) if latest.to == range.from => latest.to = range.to,
            _ => piece.ranges.push(range),
        }
    }
    piece
}
