//! The control-flow graph: a node for each block, and an edge for each jump.

use dana_ir::{FlowBlock, Name};
use petgraph::Direction::Incoming;
use petgraph::graph::DiGraph;
use petgraph::visit::{Dfs, DfsPostOrder};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::block_id::{BlockId, BlockMap};

/// It is out of date once blocks are added, removed or moved.
pub struct Cfg {
    pub graph: DiGraph<(), ()>,
    by_label: FxHashMap<Name, BlockId>,
}

impl Cfg {
    pub fn of<B: FlowBlock>(blocks: &[B]) -> Cfg {
        let mut graph = DiGraph::new();
        let by_label = blocks.iter().map(|block| (block.label(), graph.add_node(()).into()));
        let mut cfg = Cfg { by_label: by_label.collect(), graph };
        for from in cfg.blocks() {
            for label in blocks[from].successors() {
                cfg.graph.add_edge(from.into(), cfg.block_of(label).into(), ());
            }
        }
        cfg
    }

    /// All the blocks, in the order in which they are laid out.
    pub fn blocks(&self) -> impl DoubleEndedIterator<Item = BlockId> + use<> {
        self.graph.node_indices().map(BlockId::from)
    }

    pub fn block_count(&self) -> usize {
        self.graph.node_count()
    }

    /// A table with the same value for every block.
    pub fn map<T: Clone>(&self, value: T) -> BlockMap<T> {
        self.blocks().map(|_| value.clone()).collect()
    }

    pub fn block_of(&self, label: Name) -> BlockId {
        self.by_label[&label]
    }

    /// The same, for a label that may be newer than the graph.
    pub fn find(&self, label: Name) -> Option<BlockId> {
        self.by_label.get(&label).copied()
    }

    /// A block that jumps here in two ways comes twice.
    pub fn predecessors(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        self.graph.neighbors_directed(block.into(), Incoming).map(BlockId::from)
    }

    pub fn successors(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        self.graph.neighbors(block.into()).map(BlockId::from)
    }

    /// The successors in the order in which the block's exit names them.
    pub fn targets(&self, block: BlockId) -> impl Iterator<Item = BlockId> + use<> {
        // A petgraph lists the newest edge first.
        let successors: SmallVec<[BlockId; 2]> = self.successors(block).collect();
        successors.into_iter().rev()
    }

    /// For each block, whether some path from the entry leads to it.
    pub fn reachable(&self) -> BlockMap<bool> {
        let mut is_reachable = self.map(false);
        let mut search = Dfs::new(&self.graph, BlockId::ENTRY.into());
        while let Some(node) = search.next(&self.graph) {
            is_reachable[BlockId::from(node)] = true;
        }
        is_reachable
    }

    /// Every block after its successors, but for those that it reaches by going round a loop.
    /// Blocks that the entry does not lead to come last.
    pub fn postorder(&self) -> Vec<BlockId> {
        let mut order = Vec::new();
        let mut search = DfsPostOrder::empty(&self.graph);
        for start in self.graph.node_indices() {
            search.move_to(start);
            while let Some(node) = search.next(&self.graph) {
                order.push(node.into());
            }
        }
        order
    }
}
