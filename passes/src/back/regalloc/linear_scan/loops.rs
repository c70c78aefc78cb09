//! Where the blocks and the loops lie among the positions.
//!
//! The scan sees a function as one straight line. But a split costs a move, and a move in a loop
//! runs many times. So where there is a choice, we split just before a loop rather than inside it.

use dana_ir::x86::{Block, Range};
use la_arena::{Arena, Idx};

use crate::analysis::block_id::{BlockId, BlockMap};
use crate::analysis::loop_nest::LoopNest;
use crate::back::regalloc::common::positions::Position;
use crate::back::regalloc::common::problem::Problem;

pub struct Loops {
    /// The positions of each block.
    pub spans: BlockMap<Range>,
    /// Whether the block seldom runs. Under `-O`, `cold-blocks` has moved such a block out of the
    /// way, so it jumps back, but not round a loop.
    pub is_cold: BlockMap<bool>,
    loops: Arena<Loop>,
    innermost: BlockMap<Option<Idx<Loop>>>,
}

struct Loop {
    /// From its header to the last block that jumps back there.
    span: Range,
    outer: Option<Idx<Loop>>,
}

impl Loops {
    pub fn of(Problem { function, cfg, .. }: Problem) -> Loops {
        let spans: BlockMap<Range> = function.blocks.iter().map(Block::span).collect();
        let is_header = LoopNest::of(cfg).is_header;
        let is_cold = |block| cfg.successors(block).any(|next| next < block && !is_header[next]);

        let mut loops: Arena<Loop> = Arena::new();
        let mut innermost = cfg.map(None);
        let mut current: Option<Idx<Loop>> = None;
        for block in cfg.blocks() {
            let start = spans[block].from;
            while let Some(ended) = current.filter(|&open| loops[open].span.to <= start) {
                current = loops[ended].outer;
            }
            // A latch is a block that jumps back to the header.
            let last_latch = cfg.predecessors(block).filter(|&from| from >= block).max();
            if is_header[block]
                && let Some(latch) = last_latch
            {
                let span = Range { from: start, to: spans[latch].to };
                current = Some(loops.alloc(Loop { span, outer: current }));
            }
            innermost[block] = current;
        }
        Loops { is_cold: cfg.blocks().map(is_cold).collect(), spans, loops, innermost }
    }

    /// The best place for a split that must come after `earliest`, and no later than `latest`: the
    /// start of the outermost loop that begins in between, or else as late as possible.
    pub fn best_split(&self, earliest: Position, latest: Position) -> Position {
        let starts = self.around(latest).map(|span| span.from);
        starts.take_while(|&start| start > earliest).last().unwrap_or(latest)
    }

    /// The loops around that position, innermost first.
    pub fn around(&self, position: Position) -> impl Iterator<Item = Range> {
        let innermost = self.innermost[self.block_at(position)];
        let outward = std::iter::successors(innermost, |&inner| self.loops[inner].outer);
        outward.map(|around| self.loops[around].span)
    }

    pub fn block_at(&self, position: Position) -> BlockId {
        BlockId::from_index(self.spans.values().partition_point(|span| span.to <= position))
    }

    /// The blocks whose first position is in the range.
    pub fn starting_in(&self, range: Range) -> impl Iterator<Item = BlockId> {
        let spans = self.spans.values();
        let first = spans.partition_point(|span| span.from < range.from);
        let indices = (first..spans.len()).take_while(move |&index| spans[index].from < range.to);
        indices.map(BlockId::from_index)
    }
}
