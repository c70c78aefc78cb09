//! The call graph: a node for each function, and an edge for each direct call.

use dana_ir::Name;
use dana_ir::cfg::{Callee, Function, Inst, Operand, Operands, Ssa};
use petgraph::Direction::Incoming;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use petgraph::visit::Dfs;
use rustc_hash::FxHashMap;

use super::function_id::{FunctionId, FunctionMap};

pub struct CallGraph {
    graph: DiGraph<(), ()>,
    by_name: FxHashMap<Name, FunctionId>,
    /// The *strongly connected components*: the functions of each can all reach one another.
    /// A component comes after those that it calls.
    pub components: Vec<Vec<FunctionId>>,
    pub is_recursive: FunctionMap<bool>,
    /// Whether its address is taken, so that it has callers that we cannot see.
    pub is_taken: FunctionMap<bool>,
    /// Whether it may run under such an indirect call: at any time, and in several threads.
    pub runs_indirectly: FunctionMap<bool>,
    pub call_counts: FunctionMap<usize>,
}

#[derive(Clone, Copy)]
pub struct DirectCall {
    pub caller: Name,
    pub callee: Name,
}

impl CallGraph {
    pub fn of(functions: &[Function<Ssa>]) -> CallGraph {
        let mut calls = Vec::new();
        let mut taken = Vec::new();
        for function in functions {
            for call in function.code().filter_map(Inst::call) {
                if let Callee::Function(callee) = call.callee {
                    calls.push(DirectCall { caller: function.name, callee });
                }
            }
            function.blocks.each_operand(&mut |operand| {
                if let Operand::Code(name) = operand {
                    taken.push(name);
                }
            });
        }
        CallGraph::new(functions.iter().map(|function| function.name), &calls, &taken)
    }

    /// `taken` has the functions whose address is taken.
    pub fn new(
        functions: impl Iterator<Item = Name>,
        calls: &[DirectCall],
        taken: &[Name],
    ) -> CallGraph {
        let mut graph = DiGraph::new();
        let by_name: FxHashMap<Name, FunctionId> =
            functions.map(|name| (name, graph.add_node(()).into())).collect();
        for DirectCall { caller, callee } in calls {
            graph.add_edge(by_name[caller].into(), by_name[callee].into(), ());
        }
        let callers = |node| graph.neighbors_directed(node, Incoming);
        let call_counts = graph.node_indices().map(|node| callers(node).count()).collect();

        let mut components = Vec::new();
        let mut is_recursive = all_false(&graph);
        for nodes in kosaraju_scc(&graph) {
            for &node in &nodes {
                is_recursive[node.into()] = nodes.len() > 1 || graph.contains_edge(node, node);
            }
            components.push(nodes.into_iter().map(FunctionId::from).collect());
        }

        let mut is_taken = all_false(&graph);
        for name in taken {
            is_taken[by_name[name]] = true;
        }
        let runs_indirectly = reachable(&graph, taken.iter().map(|name| by_name[name]));
        CallGraph {
            graph,
            by_name,
            components,
            is_recursive,
            is_taken,
            runs_indirectly,
            call_counts,
        }
    }

    /// A table with the same value for every function.
    pub fn map<T: Clone>(&self, value: T) -> FunctionMap<T> {
        self.graph.node_indices().map(|_| value.clone()).collect()
    }

    pub fn id_of(&self, function: Name) -> FunctionId {
        self.by_name[&function]
    }

    /// One that is called twice comes twice.
    pub fn callees(&self, function: FunctionId) -> impl Iterator<Item = FunctionId> {
        self.graph.neighbors(function.into()).map(FunctionId::from)
    }

    /// For each function, whether it may run in a program that starts with that one.
    pub fn reached_from(&self, entry: Name) -> FunctionMap<bool> {
        let functions = self.graph.node_indices().map(FunctionId::from);
        let taken = functions.filter(|&function| self.is_taken[function]);
        reachable(&self.graph, taken.chain([self.id_of(entry)]))
    }

    /// Whether a second call of it may begin before the first has returned.
    pub fn may_overlap(&self, function: Name) -> bool {
        let id = self.id_of(function);
        self.is_recursive[id] || self.runs_indirectly[id]
    }

    /// If this holds of the entry function, it runs just once.
    pub fn is_never_called(&self, function: Name) -> bool {
        let id = self.id_of(function);
        self.call_counts[id] == 0 && !self.is_taken[id]
    }
}

fn all_false(graph: &DiGraph<(), ()>) -> FunctionMap<bool> {
    graph.node_indices().map(|_| false).collect()
}

/// For each function, whether it is one of the roots, or calls lead to it from one.
fn reachable(
    graph: &DiGraph<(), ()>,
    roots: impl Iterator<Item = FunctionId>,
) -> FunctionMap<bool> {
    let mut is_reached = all_false(graph);
    let mut search = Dfs::empty(graph);
    for root in roots {
        search.move_to(root.into());
        while let Some(node) = search.next(graph) {
            is_reached[node.into()] = true;
        }
    }
    is_reached
}
