//! Control-flow graphs in Graphviz's language.

use petgraph::dot::{Config, Dot};
use petgraph::graph::{DiGraph, NodeIndex};

use crate::IndexSet;
use crate::common::name::Name;
use crate::common::temp::Temps;
use crate::framework::flow::FlowBlock;
use crate::framework::syntax::{self, Syntax};

/// One picture, with a box around each function's graph.
pub fn graphs<'a, B: FlowBlock + Syntax + 'a>(
    functions: impl Iterator<Item = (Name, &'a Temps, &'a [B])>,
) -> String {
    let mut graph = DiGraph::<String, &str>::new();
    let mut clusters = String::new();
    for (name, temps, blocks) in functions {
        let first = graph.node_count();
        let labels: IndexSet<Name> = blocks.iter().map(B::label).collect();
        let nodes: Vec<_> =
            blocks.iter().map(|block| graph.add_node(syntax::to_text_with(block, temps))).collect();
        for (block, &from) in blocks.iter().zip(&nodes) {
            for to in block.successors().filter_map(|label| labels.get_index_of(&label)) {
                graph.add_edge(from, NodeIndex::new(first + to), "");
            }
        }
        let members: String = nodes.iter().map(|node| format!(" {};", node.index())).collect();
        clusters +=
            &format!("    subgraph \"cluster {name}\" {{ label = \"{name}\";{members} }}\n");
    }
    // In a label, `\l` ends a line that is aligned to the left.
    let listing =
        |_, (_, text): (_, &String)| format!("label = \"{}\\l\"", text.replace('\n', "\\l"));
    let config = [Config::GraphContentOnly, Config::NodeNoLabel, Config::EdgeNoLabel];
    let content = Dot::with_attr_getters(&graph, &config, &|_, _| String::new(), &listing);
    format!("digraph {{\n    node [shape = box, fontname = monospace]\n{content}{clusters}}}\n")
}
