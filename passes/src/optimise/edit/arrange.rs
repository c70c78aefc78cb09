//! Puts a function in the form that every optimiser starts from.

use dana_ir::cfg::*;
use dana_ir::{Temp, Temps};

use crate::analysis::flow::Flow;
use crate::analysis::loop_nest::LoopNest;
use crate::analysis::shape::Shape;

/// Drops the blocks that nothing reaches, and orders the rest so that each assignment comes before
/// its uses and each loop lies in one piece.
pub fn arrange(function: &mut Function<Ssa>) -> Shape {
    let mut flow = Flow::of(&function.blocks);
    let mut nest = LoopNest::of(&flow);
    let order = nest.order();
    if !order.iter().copied().eq(0..flow.len()) {
        let mut blocks: Vec<_> = function.blocks.drain(..).map(Some).collect();
        function.blocks.extend(order.into_iter().filter_map(|index| blocks[index].take()));
        flow = Flow::of(&function.blocks);
        nest = LoopNest::of(&flow);
    }
    Shape::new(flow, nest)
}

/// Numbers the temporaries in the order of their assignments, and forgets the names of any others.
///
/// After this, a function is the same whether it came from the pass before or from its snapshot.
pub fn renumber(function: &mut Function<Ssa>) {
    let dests = function.parameters.iter().copied().chain(function.blocks.iter().flat_map(Block::dests));
    if dests.map(|it| it.temp).eq(function.temps.iter()) {
        return;
    }
    let (mut temps, mut numbers) = (Temps::default(), function.temps.map(None));
    let mut number = |old: Temp| *numbers[old].get_or_insert_with(|| temps.add(function.temps.name(old)));
    function.parameters.iter_mut().for_each(|parameter| parameter.temp = number(parameter.temp));
    function.blocks.iter_mut().for_each(|block| block.map_dests(&mut number));
    function.blocks.iter_mut().for_each(|block| block.map_temps(&mut number));
    function.temps = temps;
}
