//! Resolution: wherever a live value changes its location, a move must carry it there.
//!
//! Inside a block, that is where one of its intervals meets the next. But the scan also pretended
//! that blocks follow one another in a line. So a value may leave a block in one location, and be
//! expected by a successor in another. That move belongs on the edge between them.
//!
//! ```text
//! loop:                        %i is in rbx here,
//!   ...                        is split on the way,
//!   jmp loop                   and is in memory here: the edge needs  mov rbx, [spill:i]
//! ```

use super::loops::Loops;
use crate::analysis::block_id::BlockId;
use crate::back::regalloc::common::allocation::{EdgeMoves, Locations, Move, Moves};
use crate::back::regalloc::common::lifetimes::Lifetime;
use crate::back::regalloc::common::positions::exit_of;
use crate::back::regalloc::common::problem::Problem;

pub fn resolve(
    lifetimes: &[Lifetime],
    locations: &Locations,
    problem: Problem,
    loops: &Loops,
) -> Moves {
    let mut moves = Moves::default();
    for &Lifetime { value, .. } in lifetimes {
        for [before, after] in locations.intervals_of(value).array_windows() {
            let position = after.start;
            let is_carried_over = before.location != after.location && before.covers(position - 1);
            // What comes before the start of a block is not the line above, but its predecessors.
            if is_carried_over && loops.spans[loops.block_at(position)].from != position {
                moves.add(position, Move { value, from: before.location, to: after.location });
            }
        }
    }

    for from in problem.cfg.blocks() {
        let mut targets: Vec<BlockId> = problem.cfg.targets(from).collect();
        targets.dedup(); // Both ways of a branch may lead to one block.
        for to in targets {
            let edge = on_edge(from, to, locations, problem);
            if !edge.moves.is_empty() {
                moves.on_edges.push(edge);
            }
        }
    }
    moves
}

fn on_edge(from: BlockId, to: BlockId, locations: &Locations, problem: Problem) -> EdgeMoves {
    let blocks = &problem.function.blocks;
    let leaves_at = exit_of(&blocks[from]) + 1;
    let arrives_at = blocks[to].span().from;
    let mut moves = Vec::new();
    for &value in blocks[to].live_in.get().into_iter().flatten() {
        let before = locations.interval_at(value, leaves_at).expect("what is live-in was live-out");
        if (before.start..before.end).contains(&arrives_at) {
            continue; // It is the same interval on both sides.
        }
        let expected = locations.at(value, arrives_at);
        if before.location != expected {
            moves.push(Move { value, from: before.location, to: expected });
        }
    }
    EdgeMoves { from, to, moves }
}
