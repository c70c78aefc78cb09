//! All that the optimisers ask about a function's control flow.

use super::dominators::Dominators;
use super::flow::Flow;
use super::loop_nest::LoopNest;

/// For blocks that lie in [`LoopNest::order`]. So a loop is a range of blocks, with its header first.
pub struct Shape {
    pub flow: Flow,
    pub nest: LoopNest,
    pub dominators: Dominators,
}

impl Shape {
    pub fn new(flow: Flow, nest: LoopNest) -> Shape {
        Shape { dominators: Dominators::of(&flow, nest.is_reducible), flow, nest }
    }
}
