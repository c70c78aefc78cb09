//! Positions in the code, and questions about sorted lists of ranges.
//!
//! Each question skips ahead by binary search, so that an interval with many holes costs little
//! more than one with none.

use dana_ir::x86::{Block, Live, Range};

/// An instruction reads at its own even position, and writes at the odd one after.
pub type Position = u32;

/// The position of the instruction that reads or writes there.
pub fn instruction_at(position: Position) -> Position {
    position - position % 2
}

/// An exit has two positions as well, so a block with instructions at 12 and 14, and its exit at
/// 16, has the span [12,18).
pub fn exit_of(block: &Block<Live>) -> Position {
    block.span().to - 2
}

/// The ranges that end after that position.
pub fn ending_after(ranges: &[Range], position: Position) -> &[Range] {
    match ranges {
        [first, ..] if first.to > position => ranges,
        _ => &ranges[ranges.partition_point(|range| range.to <= position)..],
    }
}

/// The first position within the window that both lists cover.
pub fn first_intersection(
    mut ours: &[Range],
    mut theirs: &[Range],
    window: Range,
) -> Option<Position> {
    let mut position = window.from;
    while position < window.to {
        ours = ending_after(ours, position);
        theirs = ending_after(theirs, position);
        let both_started = ours.first()?.from.max(theirs.first()?.from);
        if both_started <= position {
            return Some(position);
        }
        position = both_started;
    }
    None
}
