//! Which blocks lie on every path to which others.
//!
//! A block's *immediate dominator* is the nearest common ancestor of its predecessors in the tree
//! of immediate dominators. Cooper, Harvey and Kennedy solve that by repeating it until it holds.
//! We also remember where each climb up the tree has been, or else the block where a long chain of
//! `elif` arms meets would take quadratic time.

use smallvec::SmallVec;

use super::flow::Flow;

pub struct Dominators {
    /// Each block's immediate dominator. The entry is its own.
    pub parents: Vec<usize>,
    /// A walk of the tree: each block comes just before all that it dominates, and after its
    /// predecessors, those that close loops aside.
    pub preorder: Vec<usize>,
    /// Where each block's subtree starts and ends in that walk.
    subtrees: Vec<(usize, usize)>,
}

impl Dominators {
    /// The blocks must all be reachable, and each must come after one of its predecessors.
    pub fn of(flow: &Flow, is_reducible: bool) -> Dominators {
        let mut parents = vec![Flow::ENTRY; flow.len()];
        // Edges that close a reducible loop make no difference, so then the first answer is right.
        improve(&mut parents, flow, |from, to| from < to);
        while !is_reducible && improve(&mut parents, flow, |_, _| true) {}

        let mut sizes = vec![1; flow.len()];
        (1..flow.len()).rev().for_each(|block| sizes[parents[block]] += sizes[block]);
        let (mut preorder, mut subtrees) = (vec![0; flow.len()], Vec::with_capacity(flow.len()));
        let mut next_free = vec![0; flow.len()];
        for block in 0..flow.len() {
            let start = next_free[parents[block]];
            next_free[parents[block]] += sizes[block];
            (preorder[start], next_free[block]) = (block, start + 1);
            subtrees.push((start, start + sizes[block]));
        }
        Dominators { parents, preorder, subtrees }
    }

    /// Whether every path to `block` passes `gate`. A block dominates itself.
    pub fn dominates(&self, gate: usize, block: usize) -> bool {
        (self.subtrees[gate].0..self.subtrees[gate].1).contains(&self.subtrees[block].0)
    }

    /// For each block, its *frontier*: where paths through it first meet paths that avoid it.
    pub fn frontiers(&self, flow: &Flow) -> Vec<SmallVec<[usize; 2]>> {
        let mut frontiers = vec![SmallVec::new(); flow.len()];
        for join in 0..flow.len() {
            for mut block in flow.predecessors(join) {
                while block != self.parents[join] && frontiers[block].last() != Some(&join) {
                    frontiers[block].push(join);
                    block = self.parents[block];
                }
            }
        }
        frontiers
    }
}

/// One round over all blocks, along the edges that count. Tells whether anything changed.
fn improve(parents: &mut [usize], flow: &Flow, counts: impl Fn(usize, usize) -> bool) -> bool {
    let (mut climbed_for, mut has_changed) = (vec![Flow::ENTRY; flow.len()], false);
    for block in 1..flow.len() {
        let common = flow.predecessors(block).filter(|&from| counts(from, block)).reduce(
            |mut common, mut other| {
                while other != common && climbed_for[other] != block {
                    let lower = if other > common { &mut other } else { &mut common };
                    climbed_for[*lower] = block;
                    *lower = parents[*lower];
                }
                common
            },
        );
        let parent = common.unwrap_or(Flow::ENTRY);
        has_changed |= std::mem::replace(&mut parents[block], parent) != parent;
    }
    has_changed
}
