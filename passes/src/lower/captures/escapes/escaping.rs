//! Finds the functions that escape, and why each does.
//!
//! A closure escapes, and so has no static link to pass on. Suppose that the closure, or a function
//! inside it, calls a function `g` that stands outside it. If `g` needs outer variables, `g` must
//! escape too. The functions inside the closure need not: they can link to the closure's own frame.

use dana_ir::core::Cause;

use super::needs::Needs;
use crate::lower::captures::call_graph::CallGraph;
use crate::lower::captures::nest::{FunctionId, FunctionMap, Nest};

/// Has an entry only for the functions that escape.
pub type Causes = FunctionMap<Cause>;

pub fn find(nest: &Nest, calls: &CallGraph, needs: &Needs) -> Causes {
    let mut worklist = nest.function_ids();
    worklist.retain(|&function| calls.is_closure[function]);
    let mut causes: Causes = worklist.iter().map(|&closure| (closure, Cause::Closure)).collect();

    while let Some(escaping) = worklist.pop() {
        let mut callers = Vec::new();
        add_inner_functions(nest, escaping, &mut callers);
        callers.push(escaping);
        for &callee in callers.iter().flat_map(|&caller| &calls.callees[caller]) {
            // A callee is in scope, so if it is deeper than the escaping function, it is inside it.
            let is_outside = nest.depth(callee) <= nest.depth(escaping);
            if is_outside && !needs[callee].is_empty() && !causes.contains_idx(callee) {
                causes.insert(callee, Cause::With { caller: nest.functions[escaping].name });
                worklist.push(callee);
            }
        }
    }
    causes
}

/// Adds those at any depth, in the order of the text.
fn add_inner_functions(nest: &Nest, function: FunctionId, found: &mut Vec<FunctionId>) {
    for &child in &nest.functions[function].children {
        found.push(child);
        add_inner_functions(nest, child, found);
    }
}
