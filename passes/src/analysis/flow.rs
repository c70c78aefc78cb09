//! A function's blocks as a graph.

use dana_ir::{FlowBlock, Name};
use petgraph::Direction;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Walker};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Node `i` is block `i`, so the graph is out of date once blocks are added, removed or moved.
pub struct Flow {
    pub graph: DiGraph<(), ()>,
    indices: FxHashMap<Name, u32>,
}

impl Flow {
    pub const ENTRY: usize = 0;

    pub fn of<B: FlowBlock>(blocks: &[B]) -> Flow {
        // Blocks are large, so we read all that we need of them first. The table then has the cache to itself.
        let (mut labels, mut jumps) =
            (Vec::with_capacity(blocks.len()), Vec::with_capacity(2 * blocks.len()));
        for (block, from) in blocks.iter().zip(0..) {
            labels.push(block.label());
            block.successors().for_each(|label| jumps.push((from, label)));
        }
        let indices: FxHashMap<Name, u32> = labels.iter().copied().zip(0..).collect();
        let mut graph = DiGraph::with_capacity(labels.len(), jumps.len());
        labels.iter().for_each(|_| _ = graph.add_node(()));
        for (from, label) in jumps {
            let goes_straight_on = labels.get(from as usize + 1) == Some(&label);
            let to = if goes_straight_on { from + 1 } else { indices[&label] };
            graph.add_edge(from.into(), to.into(), ());
        }
        Flow { graph, indices }
    }

    pub fn len(&self) -> usize {
        self.graph.node_count()
    }

    pub fn index_of(&self, label: Name) -> usize {
        self.indices[&label] as usize
    }

    pub fn find(&self, label: Name) -> Option<usize> {
        self.indices.get(&label).map(|&index| index as usize)
    }

    /// A block that jumps here in two ways comes twice.
    pub fn predecessors(&self, block: usize) -> impl Iterator<Item = usize> {
        self.graph
            .neighbors_directed(NodeIndex::new(block), Direction::Incoming)
            .map(NodeIndex::index)
    }

    pub fn successors(&self, block: usize) -> impl Iterator<Item = usize> {
        self.graph.neighbors(NodeIndex::new(block)).map(NodeIndex::index)
    }

    /// The successors in the order in which the block's exit names them.
    pub fn targets(&self, block: usize) -> impl Iterator<Item = usize> {
        self.successors(block).collect::<SmallVec<[usize; 2]>>().into_iter().rev()
    }

    /// For each block, whether some path from the entry leads to it.
    pub fn reachable(&self) -> Vec<bool> {
        let mut reachable = vec![false; self.len()];
        for node in Dfs::new(&self.graph, NodeIndex::new(Flow::ENTRY)).iter(&self.graph) {
            reachable[node.index()] = true;
        }
        reachable
    }
}

pub fn remove_unreachable<B: FlowBlock>(blocks: &mut Vec<B>) {
    let mut reachable = Flow::of(blocks).reachable().into_iter();
    blocks.retain(|_| reachable.next() == Some(true));
}
