//! A depth-first search of the control-flow graph, and the tree that it makes.
//!
//! The search in petgraph that tells when it enters and leaves a node is recursive, and a long
//! function would overflow its stack.

use std::ops::Range;

use super::block_id::{BlockId, BlockMap};
use super::cfg::Cfg;

pub struct DepthFirstTree {
    /// The blocks that the entry leads to, in the order in which the search finished with them.
    pub postorder: Vec<BlockId>,
    /// Blocks are numbered as they are found, so a block and its descendants have a range of
    /// numbers. That of a block that was never found is empty.
    descendants: BlockMap<Range<u32>>,
}

impl DepthFirstTree {
    pub fn of(cfg: &Cfg) -> DepthFirstTree {
        let mut tree = DepthFirstTree { postorder: Vec::new(), descendants: cfg.map(0..0) };
        tree.descendants[BlockId::ENTRY] = 0..1;
        let mut found = 1;
        // From the entry to where the search is, each block with the successors yet to be tried.
        let mut path = vec![(BlockId::ENTRY, cfg.successors(BlockId::ENTRY))];
        while let Some((block, successors)) = path.last_mut() {
            if let Some(child) = successors.find(|&successor| !tree.contains(successor)) {
                tree.descendants[child] = found..found + 1;
                found += 1;
                path.push((child, cfg.successors(child)));
            } else {
                tree.descendants[*block].end = found;
                tree.postorder.push(*block);
                path.pop();
            }
        }
        tree
    }

    pub fn contains(&self, block: BlockId) -> bool {
        !self.descendants[block].is_empty()
    }

    /// A block is its own ancestor.
    pub fn is_ancestor(&self, ancestor: BlockId, block: BlockId) -> bool {
        self.contains(block) && self.descendants[ancestor].contains(&self.descendants[block].start)
    }
}
