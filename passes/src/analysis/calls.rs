//! Which functions call which.

use dana_ir::Name;
use dana_ir::cfg::{Block, Callee, Function, Inst, Operand, Operands, Ssa};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

/// The functions that one function calls, once for each call, and those whose address it takes.
#[derive(Default)]
pub struct Mentions {
    called: Vec<Name>,
    taken: Vec<Name>,
}

impl Mentions {
    pub fn of(function: &Function<Ssa>) -> Mentions {
        let mut mentions = Mentions::default();
        function.each_block().for_each(|block| mentions.add(block));
        mentions
    }

    pub fn add(&mut self, block: &Block<Ssa>) {
        for call in block.code.iter().filter_map(Inst::call) {
            if let Callee::Function(callee) = call.callee {
                self.called.push(callee);
            }
        }
        block.each_operand(&mut |operand| {
            if let Operand::Code(name) = operand {
                self.taken.push(name);
            }
        });
    }
}

/// Functions go by their index in the program.
pub struct CallGraph {
    /// An edge for each call.
    graph: DiGraph<(), ()>,
    indices: FxHashMap<Name, usize>,
    /// The functions of a group can all reach one another. A group comes after those that it calls.
    pub groups: Vec<Vec<usize>>,
    pub recurs: Vec<bool>,
    /// Whether its address is taken, so that it has callers that we cannot see.
    pub is_taken: Vec<bool>,
    /// Whether it may run under such a call: at any time, and in several threads.
    pub is_open: Vec<bool>,
    pub call_counts: Vec<usize>,
}

impl CallGraph {
    pub fn new(
        functions: impl Iterator<Item = Name>,
        calls: &[(Name, Name)],
        taken: &[Name],
    ) -> CallGraph {
        let indices: FxHashMap<Name, usize> = functions.zip(0..).collect();
        let mut graph = DiGraph::with_capacity(indices.len(), calls.len());
        indices.iter().for_each(|_| _ = graph.add_node(()));
        let (mut recurs, mut call_counts) = (vec![false; indices.len()], vec![0; indices.len()]);
        for (caller, callee) in
            calls.iter().map(|(caller, callee)| (indices[caller], indices[callee]))
        {
            graph.add_edge(NodeIndex::new(caller), NodeIndex::new(callee), ());
            call_counts[callee] += 1;
            recurs[callee] |= caller == callee;
        }
        let group = |nodes: Vec<NodeIndex>| nodes.into_iter().map(NodeIndex::index).collect();
        let groups: Vec<Vec<usize>> = kosaraju_scc(&graph).into_iter().map(group).collect();
        groups
            .iter()
            .filter(|group| group.len() > 1)
            .flatten()
            .for_each(|&member| recurs[member] = true);

        let mut is_taken = vec![false; indices.len()];
        taken.iter().for_each(|name| is_taken[indices[name]] = true);
        let calls = CallGraph {
            graph,
            indices,
            groups,
            recurs,
            is_taken,
            is_open: Vec::new(),
            call_counts,
        };
        CallGraph { is_open: calls.reached_from(None), ..calls }
    }

    pub fn of(functions: &[Function<Ssa>]) -> CallGraph {
        let mentions = functions.iter().map(Mentions::of).collect::<Vec<_>>();
        CallGraph::from_mentions(functions, mentions.iter())
    }

    pub fn from_mentions<'a>(
        functions: &[Function<Ssa>],
        mentions: impl Iterator<Item = &'a Mentions>,
    ) -> CallGraph {
        let (mut calls, mut taken) = (Vec::new(), Vec::new());
        for (function, mentions) in functions.iter().zip(mentions) {
            calls.extend(mentions.called.iter().map(|&callee| (function.name, callee)));
            taken.extend(&mentions.taken);
        }
        CallGraph::new(functions.iter().map(|function| function.name), &calls, &taken)
    }

    pub fn index_of(&self, function: Name) -> usize {
        self.indices[&function]
    }

    pub fn callees(&self, function: usize) -> impl Iterator<Item = usize> {
        self.graph.neighbors(NodeIndex::new(function)).map(NodeIndex::index)
    }

    /// For each function, whether calls lead to it from that one, or from one whose address is taken.
    pub fn reached_from(&self, root: Option<Name>) -> Vec<bool> {
        let mut is_reached = self.is_taken.clone();
        root.into_iter().for_each(|root| is_reached[self.index_of(root)] = true);
        for group in self.groups.iter().rev() {
            if group.iter().any(|&member| is_reached[member]) {
                group
                    .iter()
                    .flat_map(|&member| self.callees(member))
                    .for_each(|callee| is_reached[callee] = true);
            }
        }
        is_reached
    }

    /// Whether a second call of it may begin before the first has returned.
    pub fn may_overlap(&self, function: Name) -> bool {
        self.recurs[self.index_of(function)] || self.is_open[self.index_of(function)]
    }

    /// If this holds of the entry function, it runs just once.
    pub fn is_never_called(&self, function: Name) -> bool {
        self.call_counts[self.index_of(function)] == 0 && !self.is_taken[self.index_of(function)]
    }
}

/// Whether garbage may be collected before this instruction is over, as far as it alone can tell.
pub fn may_collect(inst: &Inst) -> bool {
    inst.call().is_some_and(|call| match call.callee {
        Callee::Library(routine) => routine.may_collect(),
        Callee::Function(_) | Callee::Indirect(_) => true,
    })
}

/// Whether the program uses the heap at all.
pub fn allocates(functions: &[Function<Ssa>]) -> bool {
    let code = functions.iter().flat_map(Function::each_block).flat_map(|block| &block.code);
    code.filter_map(Inst::call)
        .any(|call| matches!(call.callee, Callee::Library(routine) if routine.allocates()))
}
