//! Finds a place for the moves on each edge, where they run only if that edge is taken.
//!
//! If no other edge leaves its first block, they go at the end of that. If no other arrives at its
//! second, they go at the start of that. Otherwise it is a *critical edge*, and needs a new block.

use dana_ir::x86::{Allocated, Block, Exit};
use dana_ir::{Name, Temps};

use super::move_code::move_code;
use crate::analysis::block_id::BlockMap;
use crate::analysis::cfg::Cfg;
use crate::back::regalloc::common::allocation::EdgeMoves;

pub fn add_moves(
    mut blocks: Vec<Block<Allocated>>,
    edges: Vec<EdgeMoves>,
    cfg: &Cfg,
    temps: &Temps,
) -> Vec<Block<Allocated>> {
    if edges.is_empty() {
        return blocks;
    }
    let mut last_number = blocks.iter().map(|block| block.label.number()).max().unwrap_or(0);
    let mut new_after: BlockMap<Vec<Block<Allocated>>> = cfg.map(Vec::new());
    let mut new_at_end = Vec::new();
    for EdgeMoves { from, to, moves } in edges {
        let loc = blocks[from].exit.loc();
        let code = move_code(moves, temps, loc);
        if cfg.successors(from).all(|next| next == to) {
            blocks[from].code.extend(code);
        } else if cfg.predecessors(to).all(|previous| previous == from) {
            blocks[to].code.splice(0..0, code);
        } else {
            last_number += 1;
            let label = Name::new("edge").numbered(last_number);
            let target = blocks[to].label;
            for old in blocks[from].exit.targets_mut().filter(|old| **old == target) {
                *old = label;
            }
            // It stays in line if the edge goes back or straight on, as that is the likely way.
            let is_in_line = to <= from.next();
            let place = if is_in_line { &mut new_after[from] } else { &mut new_at_end };
            place.push(Block::new(label, code, Exit::Jump { label: target, loc }));
        }
    }

    let mut laid_out = Vec::with_capacity(blocks.len());
    for (id, block) in cfg.blocks().zip(blocks) {
        laid_out.push(block);
        laid_out.append(&mut new_after[id]);
    }
    laid_out.extend(new_at_end);
    laid_out
}
