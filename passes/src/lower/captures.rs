//! Finds which variables are shared with inner functions, and which functions need a static link.
//!
//! It changes no code, and only notes at the head of each function what `closures` will need. Most
//! variables are not shared, and so can live in registers; many functions need no link at all.
//!
//! ```text
//! function main() {                   function main()
//!   var total: i32 = 0                    shares(total) {
//!   function add(n: i32) {              var total: i32 = 0
//!     set total = (+ i32 total n)       function add(n: i32)
//!   }                                       uses(total)
//!   function twice() {                      reaches main { … }
//!     (call add 2)                      function twice()
//!   }                                       reaches main { … }
//! }                                   }
//! ```
//!
//! `twice` names no outer variable, but it must hand `add` a link to `main`. So the need spreads:
//! from a function to its callers and to its parent, for as long as the frame is outside them too.

use dana_ir::core::*;
use dana_ir::stage::Note;
use dana_ir::{IndexMap, IndexSet, Name};
use petgraph::graph::{DiGraph, NodeIndex};

pub fn captures(program: Program<Jumping>) -> Program<Captured> {
    let mut survey = Survey::default();
    program.visit_children(&mut survey);
    survey.resolve_variables();
    survey.spread_reach();
    program.walk(&mut survey)
}

#[derive(Default)]
struct Survey {
    functions: IndexMap<Name, Facts>,
    /// The function being surveyed, as an index into `functions`.
    current: Option<usize>,
}

#[derive(Default)]
struct Facts {
    parent: Option<usize>,
    depth: usize,
    /// Its variables, each with whether it is shared.
    variables: IndexMap<Name, bool>,
    /// The variables that it names and has not declared.
    uses: IndexSet<Name>,
    calls: Vec<Name>,
    reaches: Option<usize>,
}

impl<'a> Visit<'a, Jumping> for Survey {
    fn function(&mut self, function: &'a Function<Jumping>) {
        let parent = self.current;
        let depth = parent.map_or(0, |parent| self.functions[parent].depth + 1);
        let variables = function.parameters.iter().map(|parameter| (parameter.name, false)).collect();
        let (index, _) =
            self.functions.insert_full(function.name, Facts { parent, depth, variables, ..Facts::default() });
        self.current = Some(index);
        function.visit_children(self);
        self.current = parent;
    }

    fn stmt(&mut self, stmt: &'a Stmt<Jumping>) {
        match *stmt {
            Stmt::Var { name, .. } | Stmt::Array(_, Array { name, .. }) => {
                drop(self.facts().variables.insert(name, false))
            }
            Stmt::Set { name, .. } => self.mention(name),
            _ => {}
        }
        stmt.visit_children(self);
    }

    fn expr(&mut self, expr: &'a Expr<Jumping>) {
        match *expr {
            Expr::Var(name) | Expr::Address(_, AddressOf { name }) => self.mention(name),
            _ => expr.visit_children(self),
        }
    }

    fn call(&mut self, call: &'a Call<Jumping>) {
        if let Callee::Function(callee) = call.callee {
            self.facts().calls.push(callee);
        }
        call.visit_children(self);
    }
}

impl Survey {
    fn facts(&mut self) -> &mut Facts {
        &mut self.functions[self.current.expect("all code is inside a function")]
    }

    fn mention(&mut self, variable: Name) {
        let facts = self.facts();
        if !facts.variables.contains_key(&variable) {
            facts.uses.insert(variable);
        }
    }

    /// Finds the owner of each outer variable that a function uses.
    fn resolve_variables(&mut self) {
        for user in 0..self.functions.len() {
            for variable in self.functions[user].uses.clone() {
                let mut ancestors =
                    std::iter::successors(Some(user), |&function| self.functions[function].parent);
                let owner =
                    ancestors.find(|&function| self.functions[function].variables.contains_key(&variable));
                let owner = owner.expect("every variable is declared");
                self.functions[owner].variables[&variable] = true;
                self.reach(user, owner);
            }
        }
    }

    /// Passes each need on to those who must serve it, until nothing changes.
    fn spread_reach(&mut self) {
        let mut serves = DiGraph::<(), ()>::new();
        let nodes: Vec<NodeIndex> = self.functions.iter().map(|_| serves.add_node(())).collect();
        for (index, facts) in self.functions.values().enumerate() {
            let callees = facts.calls.iter().filter_map(|callee| self.functions.get_index_of(callee));
            serves.extend_with_edges(callees.map(|callee| (nodes[callee], nodes[index])));
            serves.extend_with_edges(facts.parent.map(|parent| (nodes[index], nodes[parent])));
        }
        let mut pending = nodes;
        while let Some(needy) = pending.pop() {
            if let Some(frame) = self.functions[needy.index()].reaches {
                pending.extend(serves.neighbors(needy).filter(|server| self.reach(server.index(), frame)));
            }
        }
    }

    /// Notes that a function needs the frame of `owner`, and tells whether that takes it further out than before.
    fn reach(&mut self, function: usize, owner: usize) -> bool {
        let furthest = self.functions[function].reaches.unwrap_or(function);
        let is_further = self.functions[owner].depth < self.functions[furthest].depth;
        if is_further {
            self.functions[function].reaches = Some(owner);
        }
        is_further
    }
}

impl Rewrite<Jumping, Captured> for Survey {
    fn function(&mut self, function: Function<Jumping>) -> Function<Captured> {
        let facts = &self.functions[&function.name];
        let captures = Captures {
            shares: facts
                .variables
                .iter()
                .filter(|&(_, &is_shared)| is_shared)
                .map(|(&name, _)| name)
                .collect(),
            uses: facts.uses.iter().copied().collect(),
            reaches: facts.reaches.and_then(|owner| self.functions.get_index(owner)).map(|(&name, _)| name),
        };
        Function { captures: Note::new(captures), ..function.walk(self) }
    }
}
