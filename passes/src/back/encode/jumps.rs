//! Gives each jump the shortest form that reaches its label: *branch relaxation*.
//!
//! A short jump takes two bytes and reaches 127 forwards or 128 back; a long one takes five or six.
//! Making one jump long can push the label of another out of reach. So every jump starts short, and
//! those that do not reach grow, until all do. Jumps only ever grow, so this comes to an end.

use dana_ir::assembly::Symbol;
use rustc_hash::FxHashMap;

use super::pieces::{self, Piece};

/// Real code settles in a few rounds. Code made so that each round grows just one jump would take
/// quadratic time, so after this many we give up and make them all long.
const MOST_ROUNDS: usize = 32;

/// Settles the form of every jump in a function, and gives the offsets that its pieces then have.
pub fn relax(pieces: &mut [Piece]) -> Vec<u32> {
    find_targets(pieces);
    for _ in 0..MOST_ROUNDS {
        let offsets = pieces::offsets(pieces);
        let has_changed = lengthen_those_out_of_reach(pieces, &offsets);
        if !has_changed {
            return offsets;
        }
    }
    for piece in pieces.iter_mut() {
        if let Piece::Jump(jump) = piece {
            jump.is_long = true;
        }
    }
    pieces::offsets(pieces)
}

fn find_targets(pieces: &mut [Piece]) {
    let mut labels: FxHashMap<Symbol, usize> = FxHashMap::default();
    for (index, piece) in pieces.iter().enumerate() {
        if let Piece::Mark(mark) = piece
            && let Some(label) = mark.symbol()
        {
            labels.insert(label, index);
        }
    }
    for piece in pieces {
        if let Piece::Jump(jump) = piece {
            jump.target = labels.get(&jump.label).copied();
            // Another function may end up anywhere.
            jump.is_long = jump.target.is_none();
        }
    }
}

/// Tells whether there were any.
fn lengthen_those_out_of_reach(pieces: &mut [Piece], offsets: &[u32]) -> bool {
    let mut has_changed = false;
    for (index, piece) in pieces.iter_mut().enumerate() {
        if let Piece::Jump(jump) = piece
            && !jump.is_long
            && let Some(distance) = jump.distance(index, offsets)
            && i8::try_from(distance).is_err()
        {
            jump.is_long = true;
            has_changed = true;
        }
    }
    has_changed
}
