//! Brings the free variables up to date with the copies that escaping functions keep.

use rustc_hash::FxHashMap;

use super::escaping::Causes;
use super::needs::Needs;
use crate::lower::captures::call_graph::CallGraph;
use crate::lower::captures::nest::{Nest, Variable};

/// Whoever calls an escaping function, or makes a closure of it, hands it the variables that it
/// keeps. That is as good as naming them.
pub fn hand_over(nest: &mut Nest, calls: &CallGraph, needs: &Needs, causes: &Causes) {
    for (caller, callees) in calls.callees.iter() {
        let escaping = callees.iter().filter(|&&callee| causes.contains_idx(callee));
        for &variable in escaping.flat_map(|&callee| &needs[callee]) {
            if nest.owner(variable) != caller {
                nest.functions[caller].free.insert(variable);
            }
        }
    }
}

/// Makes each copy a variable of the function that keeps it. The functions inside that one then
/// capture the copy, and not the original.
pub fn make(nest: &mut Nest, needs: &Needs, causes: &Causes) {
    let mut copies = nest.map(FxHashMap::default());
    for (owner, _) in causes.iter() {
        for &original in &needs[owner] {
            let copy = nest.add_variable(Variable { owner, ..nest.variables[original] });
            copies[owner].insert(original, copy);
        }
    }

    // For each function, the nearest one that escapes: itself, its parent, and so on.
    let mut keepers = nest.map(None);
    for (function, info) in nest.functions.iter_mut() {
        keepers[function] = if causes.contains_idx(function) {
            Some(function)
        } else {
            info.parent.and_then(|parent| keepers[parent])
        };
        if let Some(keeper) = keepers[function] {
            let copy_of = |variable| *copies[keeper].get(variable).unwrap_or(variable);
            info.free = info.free.iter().map(copy_of).collect();
        }
    }
}
