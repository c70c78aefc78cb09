//! Which blocks lie on every path to which others.
//!
//! A block *dominates* another if every path from the entry to the other passes it. The last such
//! block before the other itself is its *immediate dominator*, and its parent in the *dominator
//! tree*. That is the nearest common ancestor of its predecessors, an equation that Cooper, Harvey
//! and Kennedy solve by repeating it until it holds.
//!
//! petgraph has that algorithm, but is too slow to run between every two optimisers. For 30,000
//! blocks of loops and branches it takes 20 ms, and where 20,000 `elif` arms meet, 1.8 s. Either
//! takes under 1 ms here, since the blocks are in order already and tables need no hashing.

use std::ops::Range;

use smallvec::SmallVec;

use super::block_id::{BlockId, BlockMap};
use super::cfg::Cfg;

pub struct Dominators {
    /// Each block's immediate dominator. The entry is its own.
    pub immediate: BlockMap<BlockId>,
    /// A walk of the tree: each block comes just before all that it dominates, and after its
    /// predecessors, latches aside.
    pub preorder: Vec<BlockId>,
    /// Where each block's subtree lies in that walk.
    subtrees: BlockMap<Range<usize>>,
}

/// A block's *dominance frontier*: where paths through it first meet paths that avoid it.
pub type Frontier = SmallVec<[BlockId; 2]>;

impl Dominators {
    /// The blocks must all be reachable, and each must come after one of its predecessors.
    pub fn of(cfg: &Cfg, is_reducible: bool) -> Dominators {
        let mut immediate = cfg.map(BlockId::ENTRY);
        improve(&mut immediate, cfg, |from, to| from < to);
        // Back edges make no difference in a reducible graph, so there the first answer is right.
        if !is_reducible {
            while improve(&mut immediate, cfg, |_, _| true) {}
        }

        let subtrees = subtrees(&immediate, cfg);
        let mut preorder = vec![BlockId::ENTRY; cfg.block_count()];
        for block in cfg.blocks() {
            preorder[subtrees[block].start] = block;
        }
        Dominators { immediate, preorder, subtrees }
    }

    /// A block dominates itself.
    pub fn dominates(&self, dominator: BlockId, block: BlockId) -> bool {
        self.subtrees[dominator].contains(&self.subtrees[block].start)
    }

    /// A join is in the frontier of its predecessors, and of their dominators short of its own.
    pub fn frontiers(&self, cfg: &Cfg) -> BlockMap<Frontier> {
        let mut frontiers = cfg.map(Frontier::new());
        for join in cfg.blocks() {
            for mut runner in cfg.predecessors(join) {
                // If a block has the join already, so have all above it.
                while runner != self.immediate[join] && frontiers[runner].last() != Some(&join) {
                    frontiers[runner].push(join);
                    runner = self.immediate[runner];
                }
            }
        }
        frontiers
    }
}

/// One round over all blocks, along the edges that count. Tells whether anything changed.
fn improve(
    immediate: &mut BlockMap<BlockId>,
    cfg: &Cfg,
    counts: impl Fn(BlockId, BlockId) -> bool,
) -> bool {
    // For each block, the latest join for whose sake we climbed past it. Climbing that way again
    // would find nothing new, and take quadratic time where many `elif` arms meet.
    let mut climbed_for = cfg.map(BlockId::ENTRY);
    let mut has_changed = false;
    for join in cfg.blocks() {
        let mut predecessors = cfg.predecessors(join).filter(|&from| counts(from, join));
        let Some(mut ancestor) = predecessors.next() else { continue };
        for mut other in predecessors {
            // The later of the two cannot be above the earlier, so it climbs, until they meet.
            while other != ancestor && climbed_for[other] != join {
                let later = if other > ancestor { &mut other } else { &mut ancestor };
                climbed_for[*later] = join;
                *later = immediate[*later];
            }
        }
        has_changed |= immediate[join] != ancestor;
        immediate[join] = ancestor;
    }
    has_changed
}

/// Numbers the tree in preorder. It needs no search, as each block comes after its parent.
fn subtrees(parents: &BlockMap<BlockId>, cfg: &Cfg) -> BlockMap<Range<usize>> {
    let mut sizes = cfg.map(1);
    for block in cfg.blocks().rev().filter(|&block| block != BlockId::ENTRY) {
        sizes[parents[block]] += sizes[block];
    }
    let mut subtrees = cfg.map(0..0);
    let mut next_free = cfg.map(0);
    for block in cfg.blocks() {
        let start = next_free[parents[block]];
        next_free[parents[block]] += sizes[block];
        next_free[block] = start + 1;
        subtrees[block] = start..start + sizes[block];
    }
    subtrees
}
