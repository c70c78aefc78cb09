//! Where control can go inside one function: a graph of its basic blocks, built during the walk.

use rustc_hash::FxHashMap;

use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::framework::verify::{Access, Accesses, Graph, Verdict, ensure, invalid};

pub struct Paths {
    graph: Graph,
    /// The basic block that the walk is in.
    here: usize,
    accesses: Accesses,
    labels: FxHashMap<Name, Label>,
    /// How many `do` expressions the walk is in.
    pub do_depth: usize,
}

#[derive(Clone, Copy)]
pub struct Label {
    pub start: usize,
    /// Where `break` goes, for a loop.
    pub end: Option<usize>,
    do_depth: usize,
    is_in_sight: bool,
}

/// Where a `continue` and a `break` go.
pub struct LoopTargets {
    pub start: usize,
    pub end: usize,
}

impl Paths {
    pub fn new() -> Paths {
        let mut graph = Graph::default();
        let here = graph.add_block();
        Paths {
            graph,
            here,
            accesses: Accesses::default(),
            labels: FxHashMap::default(),
            do_depth: 0,
        }
    }

    pub fn new_block(&mut self) -> usize {
        self.graph.add_block()
    }

    /// Control may go there, or carry on.
    pub fn fork(&mut self, target: usize) {
        self.graph.add_edge(self.here, target);
        let next = self.new_block();
        self.flow_into(next);
    }

    /// Control goes there, and the walk with it.
    pub fn flow_into(&mut self, target: usize) {
        self.graph.add_edge(self.here, target);
        self.here = target;
    }

    /// Control goes to one of these, and does not carry on.
    pub fn leave(&mut self, targets: &[usize]) {
        for &target in targets {
            self.graph.add_edge(self.here, target);
        }
        self.here = self.new_block();
    }

    pub fn access(&mut self, variable: usize, is_write: bool, loc: Loc) {
        self.accesses.add(Access { variable, block: self.here, is_write, position: 0, loc });
    }

    pub fn open_label(&mut self, name: Name, end: Option<usize>) -> Verdict<Label> {
        let label =
            Label { start: self.new_block(), end, do_depth: self.do_depth, is_in_sight: true };
        ensure!(
            self.labels.insert(name, label).is_none(),
            "two labels of this function are called `{name}`"
        );
        Ok(label)
    }

    pub fn close_label(&mut self, name: Name) {
        self.labels.entry(name).and_modify(|label| label.is_in_sight = false);
    }

    /// Where a `jump` or a `branch` goes.
    pub fn label(&self, name: Name) -> Verdict<usize> {
        match self.in_sight(name)? {
            Some(Label { start, end: None, .. }) => Ok(start),
            _ => Err(invalid!("there is no label `{name}` in this block or one around it")),
        }
    }

    pub fn enclosing_loop(&self, name: Name) -> Verdict<LoopTargets> {
        match self.in_sight(name)? {
            Some(Label { start, end: Some(end), .. }) => Ok(LoopTargets { start, end }),
            _ => Err(invalid!("this is not inside a loop with the label `{name}`")),
        }
    }

    fn in_sight(&self, name: Name) -> Verdict<Option<Label>> {
        let label = self.labels.get(&name).copied().filter(|label| label.is_in_sight);
        let stays = label.is_none_or(|label| label.do_depth == self.do_depth);
        ensure!(stays, "going to `{name}` would leave a `do` expression without its value");
        Ok(label)
    }

    pub fn can_get_here(&self) -> bool {
        self.graph.reverse_postorder().contains(&self.here)
    }

    pub fn read_before_write(&mut self) -> Option<Access> {
        self.accesses.read_before_write(&self.graph)
    }
}
