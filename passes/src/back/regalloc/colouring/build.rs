//! Builds the interference graph, by one sweep along the code.

use dana_ir::x86::{Class, Range, Real};
use petgraph::graph::{NodeIndex, UnGraph};
use rustc_hash::FxHashSet;

use crate::back::regalloc::common::registers::Registers;
use crate::back::regalloc::spill_everywhere::{CandidateId, Candidates};

pub type Interference<'a> = UnGraph<Node<'a>, ()>;

pub struct Node<'a> {
    pub candidate: CandidateId<'a>,
    /// The registers that it could have if it had no neighbours. Books give each real register a
    /// *precoloured* node; a register is missing here where they would draw an edge to that node.
    pub colours: Vec<Real>,
}

/// A range of positions at which a node is live.
#[derive(Clone, Copy)]
pub struct LiveRange {
    pub node: NodeIndex,
    pub class: Class,
    pub range: Range,
}

pub fn build<'a>(candidates: &Candidates<'a>, registers: &Registers) -> Interference<'a> {
    let mut graph = Interference::default();
    let mut live_ranges = Vec::new();
    for (candidate, details) in candidates.iter() {
        let interval = &details.interval;
        let colours = registers.usable_for(interval).collect();
        let node = graph.add_node(Node { candidate, colours });
        let class = interval.value.class;
        live_ranges.extend(interval.ranges().map(|range| LiveRange { node, class, range }));
    }
    add_edges(&mut graph, live_ranges);
    graph
}

/// Where a range starts, its node interferes with all that are live there. An integer and a float
/// never want the same register, and so need no edge.
pub fn add_edges<N>(graph: &mut UnGraph<N, ()>, mut live_ranges: Vec<LiveRange>) {
    live_ranges.sort_by_key(|live| live.range.from);
    let mut has_edge = FxHashSet::default();
    let mut live_now: Vec<LiveRange> = Vec::new();
    for new in live_ranges {
        live_now.retain(|old| old.range.to > new.range.from);
        for old in live_now.iter().filter(|old| old.class == new.class) {
            let ends = [old.node.min(new.node), old.node.max(new.node)];
            if has_edge.insert(ends) {
                graph.add_edge(old.node, new.node, ());
            }
        }
        live_now.push(new);
    }
}
