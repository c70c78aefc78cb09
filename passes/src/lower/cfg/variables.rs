//! The temporaries of one function: one for each variable, and more for values on their way.

use dana_ir::core::{Addressed, Expr, Function, Stmt, Visit};
use dana_ir::scalar::Type;
use dana_ir::{Name, Temp, Temps};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Variables {
    pub temps: Temps,
    declared: FxHashMap<Name, (Temp, Type)>,
    short_names: FxHashSet<Name>,
    unsteady: FxHashSet<Name>,
    anonymous: Name,
}

impl Variables {
    pub fn of(function: &Function<Addressed>) -> Variables {
        let mut assignments = InnerAssignments::default();
        function.visit_children(&mut assignments);
        let (temps, declared, short_names) = Default::default();
        Variables {
            temps,
            declared,
            short_names,
            unsteady: assignments.found,
            anonymous: Name::new("t"),
        }
    }

    /// Inside its function, `main.i` can be just `%i`.
    pub fn declare(&mut self, variable: Name, ty: Type) -> Temp {
        let short = variable.shortened();
        let temp = if self.short_names.insert(short) {
            self.temps.add(short)
        } else {
            self.temps.fresh(short)
        };
        self.declared.insert(variable, (temp, ty));
        temp
    }

    pub fn get(&self, variable: Name) -> (Temp, Type) {
        self.declared[&variable]
    }

    pub fn fresh(&mut self) -> Temp {
        self.temps.fresh(self.anonymous)
    }

    /// Whether the variable is sure to keep its value while the rest of an expression is evaluated.
    pub fn is_steady(&self, variable: Name) -> bool {
        !self.unsteady.contains(&variable)
    }
}

/// Finds the variables that are assigned in the middle of some expression, inside a `do`.
#[derive(Default)]
struct InnerAssignments {
    found: FxHashSet<Name>,
    depth: usize,
    /// How many `do`s are around each variable's declaration, if any.
    declared_at: FxHashMap<Name, usize>,
}

impl<'a> Visit<'a, Addressed> for InnerAssignments {
    fn stmt(&mut self, stmt: &'a Stmt<Addressed>) {
        match *stmt {
            Stmt::Var { name, .. } if self.depth > 0 => {
                self.declared_at.insert(name, self.depth);
            }
            Stmt::Set { name, .. }
                if self.depth > self.declared_at.get(&name).copied().unwrap_or(0) =>
            {
                self.found.insert(name);
            }
            _ => {}
        }
        stmt.visit_children(self);
    }

    fn expr(&mut self, expr: &'a Expr<Addressed>) {
        let step = usize::from(matches!(expr, Expr::Do(_)));
        self.depth += step;
        expr.visit_children(self);
        self.depth -= step;
    }
}
