//! The result of the scan, arranged for looking things up: where is this value at that position?

use dana_ir::Temp;
use dana_ir::x86::{self, Fate, Interval, Placement, Range, Real};

use super::lifetimes::{Lifetimes, Piece};
use super::ranges::within;
use crate::groups::Groups;

pub struct Homes<'a> {
    pub lifetimes: &'a Lifetimes,
    /// Of each lifetime, by position.
    pieces: Groups<Piece>,
}

impl<'a> Homes<'a> {
    pub fn new(pieces: Vec<Piece>, lifetimes: &'a Lifetimes) -> Self {
        let mut pieces =
            Groups::new(lifetimes.intervals.len(), pieces.iter().map(|&it| (it.lifetime, it)));
        pieces.iter_mut().for_each(|group| group.sort_by_key(|piece| piece.window.from));
        Homes { lifetimes, pieces }
    }

    pub fn pieces_of(&self, lifetime: usize) -> &[Piece] {
        &self.pieces[lifetime]
    }

    /// The piece that the value is in at that position.
    pub fn piece_at(&self, temp: Temp, position: u32) -> &Piece {
        match self.pieces_of(self.lifetimes.index_of(temp)) {
            [.., last] if last.window.from <= position => last,
            pieces => &pieces[pieces[1..].partition_point(|piece| piece.window.from <= position)],
        }
    }

    /// The register that holds the value there, or none if it is in memory.
    pub fn at(&self, temp: Temp, position: u32) -> Option<Real> {
        self.piece_at(temp, position).home
    }

    /// The table at the head of each function in the snapshot.
    pub fn account(&self) -> Vec<Placement> {
        let placement = |(index, Interval { register, ranges }): (usize, &Interval)| {
            let stay = |run: &[Piece]| x86::Piece {
                ranges: within(
                    ranges,
                    Range { from: run[0].window.from, to: run[run.len() - 1].window.to },
                )
                .collect(),
                register: run[0].home,
                is_spilled: run[0].home.is_none(),
            };
            let pieces: Vec<_> =
                self.pieces_of(index).chunk_by(|a, b| a.home == b.home).map(stay).collect();
            let fate = match pieces[..] {
                _ if pieces.iter().any(|piece| piece.is_spilled) => Some(Fate::Spilled),
                [_] => None,
                _ => Some(Fate::Split),
            };
            Placement { register: *register, pieces, fate }
        };
        self.lifetimes.intervals.iter().enumerate().map(placement).collect()
    }
}
