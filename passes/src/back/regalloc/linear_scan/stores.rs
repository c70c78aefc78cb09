//! Chooses when each spilled value is stored.
//!
//! Resolution stores a value each time that it leaves a register. Instead we could store it each
//! time that it is written, so that its slot is always right, and leaving costs nothing. Whichever
//! happens less often wins: a value that is written once before a loop is not stored inside it.

use dana_ir::TempMap;

use super::loops::Loops;
use crate::analysis::block_id::BlockId;
use crate::back::regalloc::common::allocation::{Locations, Move, Moves};
use crate::back::regalloc::common::interval::Location;
use crate::back::regalloc::common::lifetimes::Lifetime;
use crate::back::regalloc::common::problem::Problem;
use crate::back::regalloc::common::uses::weight_of;

pub fn store_where_cheapest(
    moves: &mut Moves,
    lifetimes: &[Lifetime],
    locations: &Locations,
    problem: Problem,
    loops: &Loops,
) {
    let cost_on_leaving = cost_of_stores(moves, problem, loops);
    let mut is_stored_on_writing = problem.function.temps.map(false);
    for Lifetime { value, uses, .. } in lifetimes {
        let writes = uses.iter().filter(|used| used.is_write());
        let cost_on_writing: u64 = writes.map(|write| u64::from(write.weight)).sum();
        is_stored_on_writing[value.temp] = cost_on_writing < cost_on_leaving[value.temp];
    }

    let on_edges = moves.on_edges.iter_mut().map(|edge| &mut edge.moves);
    for list in moves.in_blocks.values_mut().chain(on_edges) {
        list.retain(|step| !(step.is_store() && is_stored_on_writing[step.value.temp]));
    }
    moves.on_edges.retain(|edge| !edge.moves.is_empty());

    for lifetime in lifetimes.iter().filter(|lifetime| is_stored_on_writing[lifetime.value.temp]) {
        let value = lifetime.value;
        for write in lifetime.uses.iter().filter(|used| used.is_write()) {
            let from = locations.at(value, write.position);
            if from != Location::SpillSlot {
                moves
                    .after_writes
                    .insert(write.position, Move { value, from, to: Location::SpillSlot });
            }
        }
    }
}

/// For each value, how often we guess that the stores among these moves run.
fn cost_of_stores(moves: &Moves, problem: Problem, loops: &Loops) -> TempMap<u64> {
    let mut costs = problem.function.temps.map(0);
    let mut count = |list: &[Move], block: BlockId| {
        if !loops.is_cold[block] {
            for store in list.iter().filter(|step| step.is_store()) {
                costs[store.value.temp] += u64::from(weight_of(&problem.function.blocks[block]));
            }
        }
    };
    for (&position, list) in &moves.in_blocks {
        count(list, loops.block_at(position));
    }
    // An edge to a block that seldom runs is seldom taken.
    for edge in moves.on_edges.iter().filter(|edge| !loops.is_cold[edge.to]) {
        count(&edge.moves, edge.from);
    }
    costs
}
