//! All that the optimisers ask about a function's control flow.

use std::ops::Range;

use dana_ir::Name;
use dana_ir::cfg::{Block, Exit, Ssa, Target};

use super::dominators::Dominators;
use super::flow::Flow;
use super::loop_nest::LoopNest;

/// For blocks that lie in [`LoopNest::order`]. So a loop is a range of blocks, with its header first.
pub struct Shape {
    pub flow: Flow,
    pub nest: LoopNest,
    pub dominators: Dominators,
    /// All that those depend on.
    outline: Vec<Outline>,
}

/// A block's label, and the labels that it jumps to.
type Outline = (Name, Option<Name>, Option<Name>);

fn outline(Block { label, exit, .. }: &Block<Ssa>) -> Outline {
    match exit {
        Exit::Jump { target, .. } => (*label, Some(target.label), None),
        Exit::Branch { then, otherwise, .. } => (*label, Some(then.label), Some(otherwise.label)),
        Exit::Return { .. } | Exit::Fail { .. } => (*label, None, None),
    }
}

pub type Loop = Range<usize>;

impl Shape {
    pub fn new(blocks: &[Block<Ssa>], flow: Flow, nest: LoopNest) -> Shape {
        let outline = blocks.iter().map(outline).collect();
        Shape { dominators: Dominators::of(&flow, nest.is_reducible), flow, nest, outline }
    }

    /// Whether it is still true of the blocks.
    pub fn fits(&self, blocks: &[Block<Ssa>]) -> bool {
        self.outline.len() == blocks.len()
            && blocks.iter().map(outline).eq(self.outline.iter().copied())
    }

    /// Each loop comes before those inside it.
    pub fn loops(&self) -> impl DoubleEndedIterator<Item = Loop> {
        (0..self.flow.len())
            .filter(|&block| self.nest.is_header[block])
            .map(|header| self.loop_at(header))
    }

    pub fn innermost_loops(&self) -> impl Iterator<Item = Loop> {
        self.loops().filter(|body| !body.clone().skip(1).any(|block| self.nest.is_header[block]))
    }

    pub fn loop_at(&self, header: usize) -> Loop {
        header..header + self.nest.sizes[header]
    }

    /// The header of the innermost loop that the block is in.
    pub fn header_of(&self, block: usize) -> Option<usize> {
        if self.nest.is_header[block] { Some(block) } else { self.nest.parents[block] }
    }

    /// The blocks that jump back to the header.
    pub fn latches(&self, header: usize) -> impl Iterator<Item = usize> {
        self.flow.predecessors(header).filter(move |&from| from >= header)
    }

    /// The blocks that enter its loop.
    pub fn entries(&self, header: usize) -> impl Iterator<Item = usize> {
        self.flow.predecessors(header).filter(move |&from| from < header)
    }

    /// The block that enters the loop, where there is just one.
    pub fn preheader(&self, body: &Loop) -> usize {
        only(self.entries(body.start)).expect("the loop has been given a preheader")
    }

    /// The loop's blocks that are in no loop inside it.
    pub fn own_blocks(&self, body: &Loop) -> impl Iterator<Item = usize> {
        let past_inner_loops = |&block: &usize| {
            let mut next = block + 1;
            while next < body.end && self.nest.is_header[next] {
                next += self.nest.sizes[next];
            }
            Some(next).filter(|&next| next < body.end)
        };
        std::iter::successors(Some(body.start), past_inner_loops)
    }

    /// Whether the block runs every time that the loop goes round.
    pub fn always_runs(&self, block: usize, body: &Loop) -> bool {
        self.latches(body.start).all(|latch| self.dominators.dominates(block, latch))
    }

    /// A label that is newer than this analysis counts as outside.
    pub fn is_inside(&self, label: Name, body: &Loop) -> bool {
        self.flow.find(label).is_some_and(|block| body.contains(&block))
    }

    /// The edges that still lead to the block, with their arguments.
    pub fn edges_to<'a>(
        &'a self,
        block: usize,
        blocks: &'a [Block<Ssa>],
    ) -> impl Iterator<Item = &'a Target<Ssa>> {
        let edges = self.flow.predecessors(block).flat_map(|from| blocks[from].exit.targets());
        edges.filter(move |edge| edge.label == blocks[block].label)
    }

    pub fn only_predecessor(&self, block: usize) -> Option<usize> {
        only(self.flow.predecessors(block))
    }
}

/// The item, if there is exactly one.
pub fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}
