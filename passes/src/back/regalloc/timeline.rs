//! Where the blocks and the loops lie among the positions.
//!
//! Linear scan sees a function as one straight line. This is the little that it must know about jumps:
//! a move is better placed before a loop than inside it, and a value can flow across a hole.

use dana_ir::x86::{Block, Live, Range};

use super::lifetimes::{Lifetimes, Piece};
use crate::back::liveness::Flow;

pub struct Timeline {
    pub blocks: Vec<Range>,
    /// For each block, the smallest range that holds its start and the ends of all that jump to it.
    arrivals: Vec<Range>,
    /// Each loop reaches from its first block to the last one that jumps back there.
    loops: Vec<Loop>,
    /// For each block, the innermost loop around it.
    innermost: Vec<Option<usize>>,
    /// For each block, whether it has been put out of the way: it jumps back, but not round a loop.
    pub is_aside: Vec<bool>,
}

struct Loop {
    span: Range,
    outer: Option<usize>,
}

impl Timeline {
    pub fn of(code: &[Block<Live>], flow: &Flow) -> Timeline {
        let blocks: Vec<Range> = code.iter().map(Block::span).collect();
        let is_header = flow.headers();
        let is_aside = (0..flow.len())
            .map(|from| flow.successors(from).any(|to| to < from && !is_header[to]))
            .collect();
        let mut timeline = Timeline {
            blocks,
            arrivals: Vec::new(),
            loops: Vec::new(),
            innermost: Vec::new(),
            is_aside,
        };
        let mut current: Option<usize> = None;
        for (index, &block) in timeline.blocks.iter().enumerate() {
            let ends = flow.predecessors(index).map(|it| timeline.blocks[it].to);
            let start = Range { from: block.from, to: block.from + 1 };
            let arrival = ends
                .fold(start, |all, end| Range { from: all.from.min(end - 1), to: all.to.max(end) });
            timeline.arrivals.push(arrival);

            while let Some(ended) = current.filter(|&it| timeline.loops[it].span.to <= block.from) {
                current = timeline.loops[ended].outer;
            }
            if arrival.to > start.to && is_header[index] {
                timeline.loops.push(Loop {
                    span: Range { from: block.from, to: arrival.to },
                    outer: current,
                });
                current = Some(timeline.loops.len() - 1);
            }
            timeline.innermost.push(current);
        }
        timeline
    }

    pub fn block_at(&self, position: u32) -> usize {
        self.blocks.partition_point(|block| block.to <= position)
    }

    /// The loops around that position, innermost first.
    pub fn loops_at(&self, position: u32) -> impl Iterator<Item = Range> {
        let innermost = self.innermost[self.block_at(position)];
        std::iter::successors(innermost, |&it| self.loops[it].outer).map(|it| self.loops[it].span)
    }

    /// The cheapest place for a move that must come after `earliest` and no later than `latest`:
    /// the start of the outermost loop that begins in between, or else as late as possible.
    pub fn cheapest_split(&self, earliest: u32, latest: u32) -> u32 {
        self.loops_at(latest)
            .map(|span| span.from)
            .take_while(|&start| start > earliest)
            .last()
            .unwrap_or(latest)
    }

    /// Cuts each lifetime at the holes that no value crosses.
    ///
    /// A counter that is used for one loop and then again for another is two values under one name.
    /// Each such *web* is allocated by itself, and the cut is free, since nothing needs moving.
    pub fn webs(&self, lifetimes: &Lifetimes) -> Vec<Piece> {
        let mut webs: Vec<Piece> = Vec::with_capacity(lifetimes.intervals.len());
        for (index, lifetime) in lifetimes.intervals.iter().enumerate() {
            if let [window] = lifetime.ranges[..] {
                webs.push(Piece { lifetime: index, window, home: None });
                continue;
            }
            // The current web goes on at least to here, because a jump from here needs its value.
            let mut reach = 0;
            for &range in &lifetime.ranges {
                let first = self.blocks.partition_point(|it| it.from < range.from);
                let entered = first
                    ..first
                        + self.blocks[first..].iter().take_while(|it| it.from < range.to).count();
                let tied = self.arrivals[entered].iter().fold(range, |all, it| Range {
                    from: all.from.min(it.from),
                    to: all.to.max(it.to),
                });
                let mut window = range;
                let mut is_continued = reach > range.from;
                while let Some(earlier) = webs
                    .pop_if(|it| it.lifetime == index && (is_continued || it.window.to > tied.from))
                {
                    (window.from, is_continued) = (earlier.window.from, false);
                }
                webs.push(Piece { lifetime: index, window, home: None });
                reach = reach.max(tied.to);
            }
        }
        webs
    }
}
