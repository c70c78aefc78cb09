//! Finds who calls whom.
//!
//! To make a closure of a function counts as calling it: either way, one must supply what it needs.

use dana_ir::core::*;
use dana_ir::{IndexSet, Name};

use super::nest::{FunctionId, FunctionMap, Nest};

pub struct CallGraph {
    pub callees: FunctionMap<IndexSet<FunctionId>>,
    /// Those through whom a function gets anything from outside it. They are its callers, who pass
    /// it its static link, and its parent, whose frame that link leads to.
    pub suppliers: FunctionMap<Vec<FunctionId>>,
    /// Whether a closure is ever made of the function.
    pub is_closure: FunctionMap<bool>,
}

impl CallGraph {
    pub fn of(program: &Program<Jumping>, nest: &Nest) -> CallGraph {
        let graph = CallGraph {
            callees: nest.map(IndexSet::default()),
            suppliers: nest.map(Vec::new()),
            is_closure: nest.map(false),
        };
        let mut builder = Builder { nest, graph, current: None };
        program.visit_children(&mut builder);
        builder.graph
    }
}

struct Builder<'a> {
    nest: &'a Nest,
    graph: CallGraph,
    current: Option<FunctionId>,
}

impl<'a> Visit<'a, Jumping> for Builder<'_> {
    fn function(&mut self, function: &'a Function<Jumping>) {
        let id = self.nest.by_name[&function.name];
        let parent = self.current;
        if let Some(parent) = parent {
            self.graph.suppliers[id].push(parent);
        }
        self.current = Some(id);
        function.visit_children(self);
        self.current = parent;
    }

    fn call(&mut self, call: &'a Call<Jumping>) {
        if let Callee::Function(callee) = call.callee {
            self.add_call(callee);
        }
        call.visit_children(self);
    }

    fn expr(&mut self, expr: &'a Expr<Jumping>) {
        if let Expr::Closure(_, ClosureOf { function, .. }) = *expr {
            self.add_call(function);
            self.graph.is_closure[self.nest.by_name[&function]] = true;
        }
        expr.visit_children(self);
    }
}

impl Builder<'_> {
    fn add_call(&mut self, callee: Name) {
        let caller = self.current.expect("all code is inside a function");
        let callee = self.nest.by_name[&callee];
        if self.graph.callees[caller].insert(callee) {
            self.graph.suppliers[callee].push(caller);
        }
    }
}
