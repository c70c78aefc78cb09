//! All that the optimisers ask about a function's control flow: its graph, loops and dominators.
//!
//! The blocks must lie in [`LoopNest::order`]. Then an edge is a back edge just if it goes to a
//! block that is no later than its own, and a loop is a run of blocks with its header first.

use std::ops::{Index, IndexMut};

use dana_ir::cfg::{Block, Operand, Ssa, Target};
use dana_ir::{Name, TempMap};

use super::block_id::BlockId;
use super::cfg::Cfg;
use super::dominators::Dominators;
use super::loop_nest::LoopNest;

pub struct ControlFlow {
    pub cfg: Cfg,
    pub nest: LoopNest,
    pub dominators: Dominators,
}

impl ControlFlow {
    pub fn new(cfg: Cfg, nest: LoopNest) -> ControlFlow {
        let dominators = Dominators::of(&cfg, nest.is_reducible);
        ControlFlow { cfg, nest, dominators }
    }

    /// Each loop comes before those inside it.
    pub fn loops(&self) -> impl DoubleEndedIterator<Item = Loop> {
        let headers = self.cfg.blocks().filter(|&block| self.nest.is_header[block]);
        headers.map(|header| self.loop_at(header))
    }

    pub fn has_loops(&self) -> bool {
        self.loops().next().is_some()
    }

    pub fn innermost_loops(&self) -> impl Iterator<Item = Loop> {
        self.loops().filter(|body| !body.blocks().skip(1).any(|block| self.nest.is_header[block]))
    }

    /// For a block that is no header, that block alone.
    pub fn loop_at(&self, header: BlockId) -> Loop {
        Loop::new(header, self.nest.sizes[header])
    }

    /// The header of the innermost loop that the block is in.
    pub fn header_of(&self, block: BlockId) -> Option<BlockId> {
        if self.nest.is_header[block] { Some(block) } else { self.nest.parents[block] }
    }

    /// The blocks that jump back to the header.
    pub fn latches(&self, header: BlockId) -> impl Iterator<Item = BlockId> {
        self.cfg.predecessors(header).filter(move |&from| from >= header)
    }

    /// The block's predecessors, but for its latches.
    pub fn entries(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        self.cfg.predecessors(block).filter(move |&from| from < block)
    }

    /// The block that enters the loop, where there is just one.
    pub fn preheader(&self, body: Loop) -> BlockId {
        only(self.entries(body.header)).expect("the loop has been given a preheader")
    }

    /// The loop's blocks that are in no loop inside it.
    pub fn own_blocks(&self, body: Loop) -> impl Iterator<Item = BlockId> {
        let past_inner_loops = move |block: &BlockId| {
            let mut next = block.next();
            while body.contains(next) && self.nest.is_header[next] {
                next = self.loop_at(next).end;
            }
            if body.contains(next) { Some(next) } else { None }
        };
        std::iter::successors(Some(body.header), past_inner_loops)
    }

    /// Whether the block runs every time that the loop goes round.
    pub fn always_runs(&self, block: BlockId, body: Loop) -> bool {
        self.latches(body.header).all(|latch| self.dominators.dominates(block, latch))
    }

    /// Whether the block has an edge that leaves the loop.
    pub fn is_exiting(&self, block: BlockId, body: Loop) -> bool {
        self.cfg.successors(block).any(|to| !body.contains(to))
    }

    /// A label that is newer than this analysis counts as outside.
    pub fn is_inside(&self, label: Name, body: Loop) -> bool {
        self.cfg.find(label).is_some_and(|block| body.contains(block))
    }

    /// The edges that still lead to the block, with their arguments.
    pub fn edges_to<'a>(
        &'a self,
        block: BlockId,
        blocks: &'a [Block<Ssa>],
    ) -> impl Iterator<Item = &'a Target<Ssa>> {
        let edges = self.cfg.predecessors(block).flat_map(|from| blocks[from].exit.targets());
        edges.filter(move |edge| edge.label == blocks[block].label)
    }

    pub fn only_predecessor(&self, block: BlockId) -> Option<BlockId> {
        only(self.cfg.predecessors(block))
    }
}

/// The item, if there is exactly one.
pub fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    match (items.next(), items.next()) {
        (Some(item), None) => Some(item),
        _ => None,
    }
}

/// A natural loop, with the loops inside it. `blocks[body]` picks out its blocks.
#[derive(Clone, Copy)]
pub struct Loop {
    pub header: BlockId,
    /// Just past its last block.
    pub end: BlockId,
}

impl Loop {
    pub fn new(header: BlockId, block_count: usize) -> Loop {
        Loop { header, end: BlockId::from_index(header.index() + block_count) }
    }

    pub fn blocks(self) -> impl Iterator<Item = BlockId> {
        (self.header.index()..self.end.index()).map(BlockId::from_index)
    }

    pub fn contains(self, block: BlockId) -> bool {
        self.header <= block && block < self.end
    }

    /// Whether an operand of the loop is *invariant*: a constant, or assigned before the loop.
    pub fn is_invariant(self, operand: Operand, defined_in: &TempMap<BlockId>) -> bool {
        operand.temp().is_none_or(|temp| defined_in[temp] < self.header)
    }
}

macro_rules! indexed_by_loop {
    ($($Blocks:ty),*) => {$(
        impl Index<Loop> for $Blocks {
            type Output = [Block<Ssa>];

            fn index(&self, body: Loop) -> &[Block<Ssa>] {
                &self[body.header.index()..body.end.index()]
            }
        }

        impl IndexMut<Loop> for $Blocks {
            fn index_mut(&mut self, body: Loop) -> &mut [Block<Ssa>] {
                &mut self[body.header.index()..body.end.index()]
            }
        }
    )*};
}

indexed_by_loop!(Vec<Block<Ssa>>, [Block<Ssa>]);
