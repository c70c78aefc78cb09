//! Which blocks lie on every path to which others.

use std::ops::Range;

use petgraph::algo::dominators::simple_fast;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Walker};

use super::graph::Graph;

pub struct Dominators {
    /// A numbering of the dominator tree in which each subtree is a range, with its root first.
    /// A block that cannot be reached has an empty range.
    subtrees: Vec<Range<usize>>,
}

impl Dominators {
    pub fn of(graph: &Graph) -> Dominators {
        let entry = NodeIndex::new(0);
        let narrow = with_narrow_joins(graph);
        let dominators = simple_fast(&narrow, entry);
        let mut tree = without_edges(narrow.node_count());
        for node in narrow.node_indices() {
            if let Some(parent) = dominators.immediate_dominator(node) {
                tree.add_edge(parent, node, ());
            }
        }

        let preorder: Vec<NodeIndex> = Dfs::new(&tree, entry).iter(&tree).collect();
        let mut subtrees = vec![0..0; tree.node_count()];
        for (start, &node) in preorder.iter().enumerate().rev() {
            let ends = tree.neighbors(node).map(|child| subtrees[child.index()].end);
            subtrees[node.index()] = start..ends.max().unwrap_or(start + 1);
        }
        Dominators { subtrees }
    }

    pub fn is_reachable(&self, block: usize) -> bool {
        !self.subtrees[block].is_empty()
    }

    /// Whether every path to `block` passes `gate`. That is so if there is no path at all.
    pub fn dominates(&self, gate: usize, block: usize) -> bool {
        !self.is_reachable(block) || self.subtrees[gate].contains(&self.subtrees[block].start)
    }
}

/// The same paths, but many edges to one block meet two by two, in extra nodes.
///
/// petgraph takes quadratic time over a wide join: 1.8 s where 20,000 `elif` arms meet, against
/// 0.06 s this way.
fn with_narrow_joins(graph: &Graph) -> DiGraph<(), ()> {
    let mut narrow = without_edges(graph.len());
    for block in 0..graph.len() {
        let sources: Vec<usize> = graph.predecessors(block).collect();
        join(&mut narrow, &sources, NodeIndex::new(block));
    }
    narrow
}

fn join(narrow: &mut DiGraph<(), ()>, sources: &[usize], target: NodeIndex) {
    if sources.len() <= 2 {
        for &source in sources {
            narrow.add_edge(NodeIndex::new(source), target, ());
        }
    } else {
        for half in sources.chunks(sources.len().div_ceil(2)) {
            let meeting = narrow.add_node(());
            narrow.add_edge(meeting, target, ());
            join(narrow, half, meeting);
        }
    }
}

fn without_edges(node_count: usize) -> DiGraph<(), ()> {
    let mut graph = DiGraph::new();
    for _ in 0..node_count {
        graph.add_node(());
    }
    graph
}

#[cfg(test)]
mod tests {
    use super::*;

    const BLOCKS: usize = 4;

    /// The graph with the edges that the bits choose, but for those that leave `closed`.
    fn graph(bits: usize, closed: Option<usize>) -> Graph {
        let mut graph = Graph::default();
        for _ in 0..BLOCKS {
            graph.add_block();
        }
        for bit in (0..BLOCKS * (BLOCKS - 1)).filter(|bit| bits >> bit & 1 == 1) {
            if Some(bit % BLOCKS) != closed {
                graph.add_edge(bit % BLOCKS, 1 + bit / BLOCKS);
            }
        }
        graph
    }

    #[test]
    fn a_block_dominates_those_that_closing_it_cuts_off() {
        for bits in 0..1 << (BLOCKS * (BLOCKS - 1)) {
            let dominators = Dominators::of(&graph(bits, None));
            for gate in 0..BLOCKS {
                let reached = graph(bits, Some(gate)).reverse_postorder();
                for block in 0..BLOCKS {
                    let is_cut_off = block == gate || !reached.contains(&block);
                    assert_eq!(dominators.dominates(gate, block), is_cut_off, "{bits:b}");
                }
            }
        }
    }
}
