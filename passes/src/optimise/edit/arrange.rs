//! Puts a function in the form that every optimiser starts from.

use std::sync::Arc;

use dana_ir::cfg::*;
use dana_ir::{Memo, Temp, Temps};

use crate::analysis::flow::Flow;
use crate::analysis::loop_nest::LoopNest;
use crate::analysis::shape::Shape;

/// Drops the blocks that nothing reaches, and orders the rest so that each assignment comes before
/// its uses and each loop lies in one piece.
///
/// Most optimisers leave most functions' jumps alone, so the shape is remembered for the next one.
pub fn arrange(function: &mut Function<Ssa>) -> Arc<Shape> {
    if let Some(shape) = function.memo.recall::<Shape>().filter(|it| it.fits(&function.blocks)) {
        return shape;
    }
    let mut flow = Flow::of(&function.blocks);
    let mut nest = LoopNest::of(&flow);
    let order = nest.order();
    if !order.iter().copied().eq(0..flow.len()) {
        reorder(&mut function.blocks, &order);
        flow = Flow::of(&function.blocks);
        nest = LoopNest::of(&flow);
    }
    let shape = Arc::new(Shape::new(&function.blocks, flow, nest));
    function.memo = Memo::of(shape.clone());
    shape
}

/// Keeps the blocks with those indices, in that order. They change places by swaps, since most stay put.
fn reorder(blocks: &mut Vec<Block<Ssa>>, order: &[usize]) {
    // Where each block is now, and which block is in each place.
    let (mut places, mut occupants) =
        (Vec::from_iter(0..blocks.len()), Vec::from_iter(0..blocks.len()));
    for (place, &block) in order.iter().enumerate() {
        let (from, displaced) = (places[block], occupants[place]);
        if from != place {
            blocks.swap(place, from);
            (places[displaced], occupants[from]) = (from, displaced);
        }
    }
    blocks.truncate(order.len());
}

/// Numbers the temporaries in the order of their assignments, and forgets the names of any others.
///
/// After this, a function is the same whether it came from the pass before or from its snapshot.
pub fn renumber(function: &mut Function<Ssa>) {
    let dests =
        function.parameters.iter().copied().chain(function.each_block().flat_map(Block::dests));
    if dests.map(|it| it.temp).eq(function.temps.iter()) {
        return;
    }
    let old_temps = std::mem::take(&mut function.temps);
    let (mut temps, mut numbers) = (Temps::default(), old_temps.map(None));
    let mut number =
        |old: Temp| *numbers[old].get_or_insert_with(|| temps.add(old_temps.name(old)));
    function.parameters.iter_mut().for_each(|parameter| parameter.temp = number(parameter.temp));
    for block in function.each_block_mut() {
        block.map_dests(&mut number);
        block.map_temps(&mut number);
    }
    function.temps = temps;
}
