//! The result of the scan, arranged for looking things up: where is this value at that position?

use dana_ir::Temp;
use dana_ir::x86::{self, Fate, Placement, Real};

use super::lifetimes::{Lifetime, Lifetimes, Piece};
use super::ranges::within;

pub struct Homes<'a> {
    pub lifetimes: &'a Lifetimes,
    /// By lifetime, and then by position.
    pieces: Vec<Piece>,
    /// Where each lifetime's pieces start among those, and then where the last one's end.
    starts: Vec<usize>,
}

impl<'a> Homes<'a> {
    pub fn new(mut pieces: Vec<Piece>, lifetimes: &'a Lifetimes) -> Self {
        pieces.sort_by_key(|piece| (piece.lifetime, piece.window.from));
        pieces.dedup_by(|later, earlier| {
            let is_same = (later.lifetime, later.home) == (earlier.lifetime, earlier.home);
            if is_same {
                earlier.window.to = later.window.to;
            }
            is_same
        });
        let mut starts = vec![0];
        for group in pieces.chunk_by(|a, b| a.lifetime == b.lifetime) {
            starts.push(starts[starts.len() - 1] + group.len());
        }
        Homes { lifetimes, pieces, starts }
    }

    pub fn pieces_of(&self, lifetime: usize) -> &[Piece] {
        &self.pieces[self.starts[lifetime]..self.starts[lifetime + 1]]
    }

    /// The register that holds the value there, or none if it is in memory.
    pub fn at(&self, temp: Temp, position: u32) -> Option<Real> {
        let pieces = self.pieces_of(self.lifetimes.index_of(temp));
        pieces[pieces[1..].partition_point(|piece| piece.window.from <= position)].home
    }

    /// The table at the head of each function in the snapshot.
    pub fn account(&self) -> Vec<Placement> {
        let placement = |(index, lifetime): (usize, &Lifetime)| {
            let pieces = self.pieces_of(index);
            let fate = match pieces {
                _ if pieces.iter().any(|piece| piece.home.is_none()) => Some(Fate::Spilled),
                [_] => None,
                _ => Some(Fate::Split),
            };
            let shown = |piece: &Piece| x86::Piece {
                ranges: within(&lifetime.ranges, piece.window).collect(),
                register: piece.home,
                is_spilled: piece.home.is_none(),
            };
            Placement { register: lifetime.register, pieces: pieces.iter().map(shown).collect(), fate }
        };
        self.lifetimes.all.iter().enumerate().map(placement).collect()
    }
}
