//! Finds out which function each array belongs to, and who sets its elements.

use dana_ir::Name;
use dana_ir::donsus::*;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Ownership {
    /// The function that the walk is in, if any.
    current: Option<Name>,
    /// The function that defines each variable, or `None` for the top level.
    defined_in: FxHashMap<Name, Option<Name>>,
    parameters: FxHashSet<Name>,
    changed: FxHashSet<Name>,
    changed_by_calls: FxHashSet<Name>,
}

impl Ownership {
    pub fn of(program: &Program<Typed>) -> Self {
        let mut ownership = Ownership::default();
        program.visit_children(&mut ownership);
        ownership
    }

    /// Whether the array's elements are set anywhere.
    pub fn is_changed(&self, array: Name) -> bool {
        self.changed.contains(&array)
    }

    /// Whether they are set by another function than the one that defines it.
    pub fn is_changed_by_calls(&self, array: Name) -> bool {
        self.changed_by_calls.contains(&array)
    }

    /// A function owns its variables, but of its parameters only those that it has had to copy.
    pub fn is_owned_by(&self, array: Name, function: Option<Name>) -> bool {
        let is_on_loan = self.parameters.contains(&array) && !self.is_changed(array);
        self.defined_in[&array] == function && !is_on_loan
    }

    fn note_assignment(&mut self, target: &Expr<Typed>) {
        if let ExprKind::Index { .. } = target.kind
            && let Some(array) = target.variable()
        {
            self.changed.insert(array);
            if self.defined_in[&array] != self.current {
                self.changed_by_calls.insert(array);
            }
        }
    }
}

impl<'a> Visit<'a, Typed> for Ownership {
    fn function(&mut self, function: &'a Function<Typed>) {
        let outer = self.current.replace(function.header.name);
        for parameter in &function.header.parameters {
            self.defined_in.insert(parameter.name, self.current);
            self.parameters.insert(parameter.name);
        }
        function.visit_children(self);
        self.current = outer;
    }

    fn stmt(&mut self, stmt: &'a Stmt<Typed>) {
        match stmt {
            Stmt::Var { variable, .. } => {
                self.defined_in.insert(variable.name, self.current);
            }
            Stmt::Assign { target, .. } => self.note_assignment(target),
            Stmt::Step { target, .. } => self.note_assignment(target),
            _ => {}
        }
        stmt.visit_children(self);
    }
}
