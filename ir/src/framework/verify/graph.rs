//! A function's blocks by number, and the jumps between them. Block zero is the entry.

use petgraph::Direction::Incoming;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{DfsPostOrder, Walker};

use super::verdict::{Locate, Verdict, ensure, invalid};
use crate::IndexSet;
use crate::common::loc::Loc;
use crate::framework::flow::FlowBlock;

#[derive(Default)]
pub struct Graph {
    jumps: DiGraph<(), ()>,
}

impl Graph {
    /// Checks the labels on the way. `loc` tells where a block ends.
    pub fn of<B: FlowBlock>(blocks: &[B], loc: impl Fn(&B) -> Loc) -> Verdict<Graph> {
        ensure!(!blocks.is_empty(), "a function needs at least one block");
        let mut graph = Graph::default();
        let mut labels = IndexSet::default();
        for block in blocks {
            if !labels.insert(block.label()) {
                return Err(invalid!("two blocks have the label `{}`", block.label()))
                    .at(loc(block));
            }
            graph.add_block();
        }
        for (from, block) in blocks.iter().enumerate() {
            for label in block.successors() {
                let to = match labels.get_index_of(&label) {
                    None => Err(invalid!("there is no block `{label}` to jump to")),
                    Some(0) => {
                        Err(invalid!("nothing may jump to `{label}`, the function's first block"))
                    }
                    Some(to) => Ok(to),
                };
                graph.add_edge(from, to.at(loc(block)).inside("block", block.label())?);
            }
        }
        Ok(graph)
    }

    pub fn len(&self) -> usize {
        self.jumps.node_count()
    }

    pub fn add_block(&mut self) -> usize {
        self.jumps.add_node(()).index()
    }

    pub fn add_edge(&mut self, from: usize, to: usize) {
        self.jumps.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
    }

    /// The one whose edge was added last comes first.
    pub fn predecessors(&self, block: usize) -> impl Iterator<Item = usize> {
        self.jumps.neighbors_directed(NodeIndex::new(block), Incoming).map(NodeIndex::index)
    }

    /// The blocks that can be reached, each before its successors except along a loop's back edge.
    pub fn reverse_postorder(&self) -> Vec<usize> {
        let postorder = DfsPostOrder::new(&self.jumps, NodeIndex::new(0)).iter(&self.jumps);
        let mut order: Vec<usize> = postorder.map(NodeIndex::index).collect();
        order.reverse();
        order
    }
}
