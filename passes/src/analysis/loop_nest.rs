//! Finds the loops of a control-flow graph, and how they nest.
//!
//! In a depth-first search, an edge to a block that is still being searched closes a loop, and that
//! block is the loop's *header*. The loop's body is whatever can reach such an edge without passing
//! the header. Inner loops are found first, and each then counts as one node: its header.

use petgraph::graph::NodeIndex;
use petgraph::visit::{DfsEvent, depth_first_search};

use super::flow::Flow;

pub struct LoopNest {
    /// How many loops each block is in.
    pub depths: Vec<u32>,
}

impl LoopNest {
    pub fn of(flow: &Flow) -> LoopNest {
        // When the search entered and left each block. One lies under another if its times lie within.
        let mut times = vec![(0, 0); flow.len()];
        let mut preorder = Vec::with_capacity(flow.len());
        let mut latches = vec![Vec::new(); flow.len()];
        depth_first_search(&flow.graph, [NodeIndex::new(Flow::ENTRY)], |event| match event {
            DfsEvent::Discover(block, time) => {
                times[block.index()].0 = time.0;
                preorder.push(block.index());
            }
            DfsEvent::Finish(block, time) => times[block.index()].1 = time.0,
            DfsEvent::BackEdge(latch, header) => latches[header.index()].push(latch.index()),
            DfsEvent::TreeEdge(..) | DfsEvent::CrossForwardEdge(..) => {}
        });

        // For each block, the header of the innermost loop around it, not counting a loop that it heads.
        let mut parents: Vec<Option<usize>> = vec![None; flow.len()];
        // A block that stands for it, further out. Following these leads to its outermost loop so far.
        let mut stand_ins: Vec<usize> = (0..flow.len()).collect();
        for &header in preorder.iter().rev() {
            let mut pending = latches[header].clone();
            while let Some(mut block) = pending.pop() {
                while stand_ins[block] != block {
                    stand_ins[block] = stand_ins[stand_ins[block]];
                    block = stand_ins[block];
                }
                if times[header].0 < times[block].0 && times[block].1 < times[header].1 {
                    (parents[block], stand_ins[block]) = (Some(header), header);
                    pending.extend(flow.predecessors(block));
                }
            }
        }

        let mut depths = vec![0; flow.len()];
        for block in preorder {
            depths[block] =
                parents[block].map_or(0, |header| depths[header]) + u32::from(!latches[block].is_empty());
        }
        LoopNest { depths }
    }
}
