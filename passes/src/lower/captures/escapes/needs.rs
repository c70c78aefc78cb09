//! Finds all the outer variables that each function needs, for itself or for others.
//!
//! ```text
//! needs(f) = (free(f) ∪ needs(g), for each g that f calls or contains) − the variables of f
//! ```
//!
//! We find the fixed point of that: the sets start empty, and grow one variable at a time.

use std::collections::BTreeSet;

use crate::lower::captures::call_graph::CallGraph;
use crate::lower::captures::nest::{FunctionMap, Nest, VariableId};

/// Each set is in order of declaration.
pub type Needs = FunctionMap<BTreeSet<VariableId>>;

pub fn find(nest: &Nest, calls: &CallGraph) -> Needs {
    let mut needs = nest.map(BTreeSet::new());
    for (user, info) in nest.functions.iter() {
        for &variable in &info.free {
            let mut worklist = vec![user];
            while let Some(function) = worklist.pop() {
                if function != nest.owner(variable) && needs[function].insert(variable) {
                    worklist.extend(&calls.suppliers[function]);
                }
            }
        }
    }
    needs
}
