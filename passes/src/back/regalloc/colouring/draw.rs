//! Draws the interference graphs for Graphviz, in the colours that the allocator chose.

use dana_ir::syntax::{self, Word};
use dana_ir::x86::{Allocated, Function, Placement, Program, Real, RegSet};
use petgraph::graph::UnGraph;

use super::build::{LiveRange, add_edges};

/// One picture, with a box around each function's graph. It goes by the table at the head of the
/// function, so it is the first round's graph, which has no scratch intervals.
pub fn draw_interference(program: &Program<Allocated>) -> String {
    let clusters: String = program.functions.iter().map(cluster).collect();
    format!(
        "graph interference {{\n    node [style = filled, fontname = monospace]\n{clusters}}}\n"
    )
}

fn cluster(function: &Function<Allocated>) -> String {
    let mut graph = UnGraph::default();
    let mut live_ranges = Vec::new();
    for placement in function.allocation.get().into_iter().flatten() {
        let node = graph.add_node(placement);
        let class = placement.register.class;
        let ranges = placement.pieces.iter().flat_map(|piece| &piece.ranges);
        live_ranges.extend(ranges.map(|&range| LiveRange { node, class, range }));
    }
    add_edges(&mut graph, live_ranges);

    let in_use: RegSet = graph.node_weights().filter_map(|&row| only_register(row)).collect();
    let name = function.name;
    let value = |placement: &Placement| syntax::to_text_with(&placement.register, &function.temps);
    let id = |placement: &Placement| format!("\"{name} {}\"", value(placement));
    let mut text = format!("    subgraph \"cluster {name}\" {{\n        label = \"{name}\"\n");
    for placement in graph.node_weights() {
        let register = only_register(placement);
        let label = format!("{}\\n{}", value(placement), register.map_or("spilled", Word::word));
        let fill = register.map_or("white".into(), |register| colour(register, in_use));
        text +=
            &format!("        {} [label = \"{label}\", fillcolor = \"{fill}\"]\n", id(placement));
    }
    for edge in graph.raw_edges() {
        text += &format!("        {} -- {}\n", id(graph[edge.source()]), id(graph[edge.target()]));
    }
    text + "    }\n"
}

fn only_register(placement: &Placement) -> Option<Real> {
    match &placement.pieces[..] {
        [piece] => piece.register,
        _ => None,
    }
}

/// A pale colour, as hue, saturation and value. The registers in use are spread round the wheel.
fn colour(register: Real, in_use: RegSet) -> String {
    let rank = in_use.iter().take_while(|&other| other != register).count();
    let hue = rank as f64 / in_use.iter().count() as f64;
    format!("{hue:.3} 0.35 1.0")
}
