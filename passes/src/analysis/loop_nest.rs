//! Finds the natural loops of a control-flow graph, and how they nest.
//!
//! A *back edge* goes from a block to one of its ancestors in a depth-first search. Its source is a
//! *latch*, and its target a *header*. The header's *natural loop* is the header itself, and every
//! block that can reach one of its latches without passing it.
//!
//! Inner loops are found first, and each is then *collapsed* into its header. So the search for an
//! outer loop steps over it at once, however deep the nest is.

use petgraph::unionfind::UnionFind;

use super::block_id::{BlockId, BlockMap};
use super::cfg::Cfg;
use super::depth_first::DepthFirstTree;

pub struct LoopNest {
    /// How many loops each block is in.
    pub depths: BlockMap<u32>,
    /// The header of the innermost loop around each block, not counting a loop that it heads.
    pub parents: BlockMap<Option<BlockId>>,
    pub is_header: BlockMap<bool>,
    /// For a header, how many blocks its loop has. For any other block, one.
    pub sizes: BlockMap<usize>,
    /// Whether every loop is entered only by its header, as it is in a language without `goto`.
    pub is_reducible: bool,
    reverse_postorder: Vec<BlockId>,
}

impl LoopNest {
    pub fn of(cfg: &Cfg) -> LoopNest {
        let tree = DepthFirstTree::of(cfg);
        let mut nest = LoopNest {
            depths: cfg.map(0),
            parents: cfg.map(None),
            is_header: cfg.map(false),
            sizes: cfg.map(1),
            is_reducible: true,
            reverse_postorder: tree.postorder.iter().rev().copied().collect(),
        };
        let mut collapsed = Collapsed::new(cfg);
        // In postorder, an inner loop's header comes before an outer one's.
        for &block in &tree.postorder {
            nest.find_loop(block, cfg, &tree, &mut collapsed);
        }
        for &block in &nest.reverse_postorder {
            let loops_around = nest.parents[block].map_or(0, |header| nest.depths[header]);
            nest.depths[block] = loops_around + u32::from(nest.is_header[block]);
        }
        nest
    }

    /// If the block has latches, walks backward from them as far as the block itself.
    fn find_loop(
        &mut self,
        header: BlockId,
        cfg: &Cfg,
        tree: &DepthFirstTree,
        collapsed: &mut Collapsed,
    ) {
        let latches = cfg.predecessors(header).filter(|&from| tree.is_ancestor(header, from));
        let mut worklist: Vec<BlockId> = latches.collect();
        self.is_header[header] = !worklist.is_empty();
        while let Some(block) = worklist.pop() {
            let member = collapsed.representative(block);
            if member == header || !tree.contains(member) {
                continue;
            }
            if !tree.is_ancestor(header, member) {
                // The search came here without passing the header: a second way into the loop.
                self.is_reducible = false;
                continue;
            }
            self.parents[member] = Some(header);
            self.sizes[header] += self.sizes[member];
            collapsed.merge(member, header);
            worklist.extend(cfg.predecessors(member));
        }
    }

    /// The blocks that can be reached, in an order where only back edges go backward. If the graph
    /// is reducible, the blocks of each loop also lie together.
    pub fn order(&self) -> Vec<BlockId> {
        let mut order = self.reverse_postorder.clone();
        if !self.is_reducible {
            return order;
        }
        // A header reserves room for its whole loop, within the room of the loop around it.
        let mut next_outside = 0;
        let mut next_within: BlockMap<usize> = self.sizes.values().iter().map(|_| 0).collect();
        for &block in &self.reverse_postorder {
            let next_free = match self.parents[block] {
                Some(header) => &mut next_within[header],
                None => &mut next_outside,
            };
            let place = *next_free;
            *next_free += self.sizes[block];
            next_within[block] = place + 1;
            order[place] = block;
        }
        order
    }
}

/// The loops found so far, each as one set of blocks.
struct Collapsed {
    sets: UnionFind<usize>,
    /// For the root of each set, the block that stands for it.
    headers: BlockMap<BlockId>,
}

impl Collapsed {
    fn new(cfg: &Cfg) -> Collapsed {
        Collapsed { sets: UnionFind::new(cfg.block_count()), headers: cfg.blocks().collect() }
    }

    /// The header of the outermost such loop that the block is in, or else the block itself.
    fn representative(&mut self, block: BlockId) -> BlockId {
        let root = self.root(block);
        self.headers[root]
    }

    fn merge(&mut self, block: BlockId, header: BlockId) {
        self.sets.union(block.index(), header.index());
        let root = self.root(header);
        self.headers[root] = header;
    }

    fn root(&mut self, block: BlockId) -> BlockId {
        BlockId::from_index(self.sets.find_mut(block.index()))
    }
}
