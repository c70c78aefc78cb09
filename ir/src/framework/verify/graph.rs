//! A function's blocks by number, and the jumps between them. Block zero is the entry.

use smallvec::SmallVec;

use super::verdict::{Locate, Verdict, ensure, invalid};
use crate::IndexSet;
use crate::common::loc::Loc;
use crate::framework::flow::FlowBlock;

#[derive(Default)]
pub struct Graph {
    pub successors: Vec<SmallVec<[usize; 2]>>,
    pub predecessors: Vec<SmallVec<[usize; 2]>>,
}

impl Graph {
    /// Checks the labels on the way. `loc` tells where a block ends.
    pub fn of<B: FlowBlock>(blocks: &[B], loc: impl Fn(&B) -> Loc) -> Verdict<Graph> {
        ensure!(!blocks.is_empty(), "a function needs at least one block");
        let (mut graph, mut labels) = (Graph::default(), IndexSet::default());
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
        self.successors.len()
    }

    pub fn add_block(&mut self) -> usize {
        self.successors.push(SmallVec::new());
        self.predecessors.push(SmallVec::new());
        self.len() - 1
    }

    pub fn add_edge(&mut self, from: usize, to: usize) {
        self.successors[from].push(to);
        self.predecessors[to].push(from);
    }

    /// The blocks that can be reached, each before its successors except along a loop's back edge.
    pub fn reverse_postorder(&self) -> Vec<usize> {
        let (mut order, mut is_seen) = (Vec::new(), vec![false; self.len()]);
        let mut path = vec![(0, self.successors[0].iter())];
        is_seen[0] = true;
        while let Some((block, successors)) = path.last_mut() {
            if let Some(&next) = successors.find(|&&next| !is_seen[next]) {
                is_seen[next] = true;
                path.push((next, self.successors[next].iter()));
            } else {
                order.push(*block);
                path.pop();
            }
        }
        order.reverse();
        order
    }
}
