//! Puts the lists whose order means nothing into an order that depends only on the code.
//!
//! Blocks and functions go as a walk from the first one meets them, and declarations by their first
//! use.

use dana_ir::{IndexMap, IndexSet, Name};

use super::tree::Node;

const DECLARATIONS: [&str; 5] = ["globals", "slots", "frame", "shares", "uses"];

pub fn normalise(program: &mut Node) {
    if !program.is_shared_program() {
        return;
    }
    let entry = program.name();
    if let Some(functions) = program.list_mut("functions") {
        for blocks in functions.iter_mut().filter_map(|function| function.list_mut("blocks")) {
            let first = blocks.first().and_then(Node::name);
            walk_from(first, blocks);
        }
        walk_from(entry, functions);
        for function in functions {
            sort_declarations(function, &uses(function));
        }
    }
    let uses = uses(program);
    if let Some(globals) = program.list_mut("globals") {
        sort_by_rank(globals, &uses);
    }
}

/// Depth first. What the walk never meets comes last, in the order of its text.
fn walk_from(first: Option<Name>, items: &mut [Node]) {
    let by_name: IndexMap<Name, &Node> =
        items.iter().filter_map(|item| Some((item.name()?, item))).collect();
    let mut met = IndexSet::default();
    let mut waiting = Vec::from_iter(first);
    while let Some(name) = waiting.pop() {
        if let Some(item) = by_name.get(&name)
            && met.insert(name)
        {
            waiting.extend(uses(item).into_iter().rev());
        }
    }
    sort_by_rank(items, &met);
}

fn sort_declarations(node: &mut Node, uses: &IndexSet<Name>) {
    for list in DECLARATIONS {
        if let Some(items) = node.list_mut(list) {
            sort_by_rank(items, uses);
        }
    }
    if let Node::Form(_, children) | Node::List(children) = node {
        for child in children {
            sort_declarations(child, uses);
        }
    }
}

fn sort_by_rank(items: &mut [Node], ranks: &IndexSet<Name>) {
    items.sort_by_cached_key(|item| {
        let name = item.name();
        name.and_then(|name| ranks.get_index_of(&name))
            .ok_or_else(|| (item.shape(), name.map(|name| name.to_string())))
    });
}

/// The names outside lists of declarations, as they first appear. Temporaries have no say in any
/// order.
fn uses(node: &Node) -> IndexSet<Name> {
    fn gather(node: &Node, names: &mut IndexSet<Name>) {
        match node {
            Node::Name(name, word) if word.len() == 1 => _ = names.insert(*name),
            Node::List(items) => {
                for item in items {
                    gather(item, names);
                }
            }
            _ => {
                for (hole, part) in node.parts() {
                    let is_declarations =
                        DECLARATIONS.contains(&hole.name) && matches!(part, Node::List(_));
                    if !is_declarations {
                        gather(part, names);
                    }
                }
            }
        }
    }
    let mut names = IndexSet::default();
    gather(node, &mut names);
    names
}
