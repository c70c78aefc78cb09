//! Finds the loops of a control-flow graph, and how they nest.
//!
//! In a depth-first search, an edge to a block that is still being searched closes a loop, and that
//! block is the loop's *header*. The loop's body is whatever can reach such an edge without passing
//! the header. Inner loops are found first, and each then counts as one node: its header.

use super::flow::Flow;

pub struct LoopNest {
    /// How many loops each block is in.
    pub depths: Vec<u32>,
    /// For each block, the header of the innermost loop around it, not counting a loop that it heads.
    pub parents: Vec<Option<usize>>,
    pub is_header: Vec<bool>,
    /// For a header, how many blocks its loop has. For any other block, one.
    pub sizes: Vec<usize>,
    /// Whether every loop is entered only by its header, as it is in a language without `goto`.
    pub is_reducible: bool,
    postorder: Vec<usize>,
}

impl LoopNest {
    pub fn of(flow: &Flow) -> LoopNest {
        let search = Search::of(flow);
        let mut nest = LoopNest {
            depths: vec![0; flow.len()],
            parents: vec![None; flow.len()],
            is_header: vec![false; flow.len()],
            sizes: vec![1; flow.len()],
            is_reducible: true,
            postorder: Vec::new(),
        };
        // A block that stands for it, further out. Following these leads to its outermost loop so far.
        let mut stand_ins: Vec<usize> = (0..flow.len()).collect();
        let mut pending = Vec::new();
        for &header in &search.postorder {
            pending.extend(search.latches(flow, header));
            nest.is_header[header] = !pending.is_empty();
            while let Some(mut block) = pending.pop() {
                while stand_ins[block] != block {
                    stand_ins[block] = stand_ins[stand_ins[block]];
                    block = stand_ins[block];
                }
                if !search.is_under(block, header) {
                    nest.is_reducible &= !search.has_found(block);
                } else if block != header {
                    (nest.parents[block], stand_ins[block]) = (Some(header), header);
                    nest.sizes[header] += nest.sizes[block];
                    pending.extend(flow.predecessors(block));
                }
            }
        }
        for &block in search.postorder.iter().rev() {
            let outside = nest.parents[block].map_or(0, |header| nest.depths[header]);
            nest.depths[block] = outside + u32::from(nest.is_header[block]);
        }
        LoopNest { postorder: search.postorder, ..nest }
    }

    /// The blocks that can be reached, in an order where only the edges that close loops go backward.
    /// If the graph is reducible, the blocks of each loop also lie together.
    pub fn order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = self.postorder.iter().rev().copied().collect();
        if self.is_reducible {
            // The next free place within each loop, and outside them all.
            let (mut within, mut outside) = (vec![0; self.sizes.len()], 0);
            for &block in self.postorder.iter().rev() {
                let next = self.parents[block].map_or(&mut outside, |header| &mut within[header]);
                let place = std::mem::replace(next, *next + self.sizes[block]);
                (order[place], within[block]) = (block, place + 1);
            }
        }
        order
    }
}

/// For each block, whether it is a header. This is half the work of finding the whole nest.
pub fn headers(flow: &Flow) -> Vec<bool> {
    let search = Search::of(flow);
    (0..flow.len()).map(|block| search.latches(flow, block).next().is_some()).collect()
}

struct Search {
    /// When the search entered and left each block, counting from one.
    times: Vec<(u32, u32)>,
    postorder: Vec<usize>,
}

impl Search {
    fn of(flow: &Flow) -> Search {
        let mut search =
            Search { times: vec![(0, 0); flow.len()], postorder: Vec::with_capacity(flow.len()) };
        let (mut path, mut clock) = (vec![(Flow::ENTRY, flow.successors(Flow::ENTRY))], 1);
        search.times[Flow::ENTRY].0 = clock;
        while let Some((block, successors)) = path.last_mut() {
            clock += 1;
            if let Some(next) = successors.find(|&next| !search.has_found(next)) {
                search.times[next].0 = clock;
                path.push((next, flow.successors(next)));
            } else {
                search.times[*block].1 = clock;
                search.postorder.push(*block);
                path.pop();
            }
        }
        search
    }

    fn has_found(&self, block: usize) -> bool {
        self.times[block].0 != 0
    }

    /// The blocks that close a loop by jumping to this one.
    fn latches(&self, flow: &Flow, header: usize) -> impl Iterator<Item = usize> {
        flow.predecessors(header).filter(move |&block| self.is_under(block, header))
    }

    /// Whether the block was found while the other was being searched.
    fn is_under(&self, block: usize, other: usize) -> bool {
        (self.times[other].0..self.times[other].1).contains(&self.times[block].0)
    }
}
