//! Which blocks lie on every path to which others.
//!
//! This is the Semi-NCA algorithm. The usual iterative one takes quadratic time where thousands of
//! `elif` arms meet.

use std::ops::Range;

use super::graph::Graph;

pub struct Dominators {
    /// A numbering of the dominator tree in which each subtree is a range, and its root comes first.
    subtrees: Vec<Option<Range<usize>>>,
}

impl Dominators {
    pub fn of(graph: &Graph) -> Dominators {
        let search = Search::of(graph);
        let count = search.blocks.len();
        let semidominators = search.semidominators(graph);
        let mut dominators = search.parents;
        for node in 1..count {
            while dominators[node] > semidominators[node] {
                dominators[node] = dominators[dominators[node]];
            }
        }

        let mut sizes = vec![1; count];
        for node in (1..count).rev() {
            sizes[dominators[node]] += sizes[node];
        }
        let mut subtrees = vec![None; graph.len()];
        let mut next_free = vec![0; count];
        for node in 0..count {
            let start = next_free[dominators[node]];
            next_free[dominators[node]] += sizes[node];
            next_free[node] = start + 1;
            subtrees[search.blocks[node]] = Some(start..start + sizes[node]);
        }
        Dominators { subtrees }
    }

    pub fn is_reachable(&self, block: usize) -> bool {
        self.subtrees[block].is_some()
    }

    /// Whether every path to `block` passes `gate`. That is so if there is no path at all.
    pub fn dominates(&self, gate: usize, block: usize) -> bool {
        let Some(inner) = &self.subtrees[block] else { return true };
        self.subtrees[gate].as_ref().is_some_and(|outer| outer.contains(&inner.start))
    }
}

/// A depth-first search, whose nodes are numbered in the order in which it finds them.
struct Search {
    blocks: Vec<usize>,
    parents: Vec<usize>,
    node_of: Vec<Option<usize>>,
}

impl Search {
    fn of(graph: &Graph) -> Search {
        let mut search =
            Search { blocks: Vec::new(), parents: Vec::new(), node_of: vec![None; graph.len()] };
        let mut pending = vec![(0, 0)];
        while let Some((block, parent)) = pending.pop() {
            if search.node_of[block].is_none() {
                let node = search.blocks.len();
                search.node_of[block] = Some(node);
                search.blocks.push(block);
                search.parents.push(parent);
                pending.extend(graph.successors[block].iter().map(|&next| (next, node)));
            }
        }
        search
    }

    /// For each node, the earliest one that has a path to it through later nodes alone.
    fn semidominators(&self, graph: &Graph) -> Vec<usize> {
        let mut semidominators: Vec<usize> = (0..self.blocks.len()).collect();
        // Shortcuts up the tree, each with the earliest semidominator among the nodes that it skips.
        let (mut ancestors, mut earliest) = (self.parents.clone(), semidominators.clone());
        let mut path = Vec::new();
        for node in (1..self.blocks.len()).rev() {
            for from in graph.predecessors[self.blocks[node]]
                .iter()
                .filter_map(|&block| self.node_of[block])
            {
                let mut top = from;
                while ancestors[top] > node {
                    path.push(top);
                    top = ancestors[top];
                }
                while let Some(below) = path.pop() {
                    earliest[below] = earliest[below].min(earliest[ancestors[below]]);
                    ancestors[below] = ancestors[ancestors[below]];
                }
                semidominators[node] = semidominators[node].min(earliest[from]);
            }
            earliest[node] = semidominators[node];
        }
        semidominators
    }
}
