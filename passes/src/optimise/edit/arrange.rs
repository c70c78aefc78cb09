//! Puts a function in the form that every optimiser starts from.

use std::sync::Arc;

use dana_ir::cfg::*;
use dana_ir::{Temp, Temps};

use super::memo::remembering;
use crate::analysis::block_id::{BlockId, BlockMap};
use crate::analysis::cfg::Cfg;
use crate::analysis::control_flow::ControlFlow;
use crate::analysis::loop_nest::LoopNest;

/// Puts both the blocks and the temporaries in order.
pub fn prepare(function: &mut Function<Ssa>) -> Arc<ControlFlow> {
    let flow = arrange(function);
    renumber(function);
    flow
}

/// Drops the blocks that nothing reaches, and orders the rest so that each assignment comes before
/// its uses and each loop lies in one piece.
pub fn arrange(function: &mut Function<Ssa>) -> Arc<ControlFlow> {
    remembering(function, |blocks| {
        let mut cfg = Cfg::of(blocks);
        let mut nest = LoopNest::of(&cfg);
        let order = nest.order();
        if !cfg.blocks().eq(order.iter().copied()) {
            reorder(blocks, &order);
            cfg = Cfg::of(blocks);
            nest = LoopNest::of(&cfg);
        }
        ControlFlow::new(cfg, nest)
    })
}

/// Keeps just those blocks, in that order.
fn reorder(blocks: &mut Vec<Block<Ssa>>, order: &[BlockId]) {
    let mut old: BlockMap<Option<Block<Ssa>>> = blocks.drain(..).map(Some).collect();
    for &block in order {
        blocks.push(old[block].take().expect("no block comes twice in the order"));
    }
}

/// Numbers the temporaries in the order of their assignments, and forgets the names of any others.
///
/// After this, a function is the same whether it came from the pass before or from its snapshot.
pub fn renumber(function: &mut Function<Ssa>) {
    let in_blocks = function.each_block().flat_map(Block::dests);
    let dests = function.parameters.iter().copied().chain(in_blocks);
    if dests.map(|dest| dest.temp).eq(function.temps.iter()) {
        return;
    }
    let old_temps = &function.temps;
    let mut new_temps = Temps::default();
    let mut renumbered = old_temps.map(None);
    let mut number =
        |old: Temp| *renumbered[old].get_or_insert_with(|| new_temps.add(old_temps.name(old)));
    for parameter in &mut function.parameters {
        parameter.temp = number(parameter.temp);
    }
    for block in &mut function.blocks {
        block.map_dests(&mut number);
        block.map_temps(&mut number);
    }
    function.temps = new_temps;
}
