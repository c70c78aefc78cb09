//! The temporaries of one function: one for each variable, and more for values on their way.

use dana_ir::core::{Addressed, Expr, Function, Stmt, Visit};
use dana_ir::scalar::Type;
use dana_ir::{Name, Temp, Temps};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Variables {
    pub temps: Temps,
    declared: FxHashMap<Name, Variable>,
    /// The names that have been given to variables' temporaries without a number.
    short_names: FxHashSet<Name>,
    assigned_midway: FxHashSet<Name>,
    /// The stem of `%t.1`, `%t.2` and so on.
    anonymous: Name,
}

#[derive(Clone, Copy)]
pub struct Variable {
    pub temp: Temp,
    pub ty: Type,
}

impl Variables {
    pub fn of(function: &Function<Addressed>) -> Variables {
        let mut assignments = InnerAssignments::default();
        function.visit_children(&mut assignments);
        Variables {
            temps: Temps::default(),
            declared: FxHashMap::default(),
            short_names: FxHashSet::default(),
            assigned_midway: assignments.found,
            anonymous: Name::new("t"),
        }
    }

    /// Inside its function, `main.i` can be just `%i`.
    pub fn declare(&mut self, name: Name, ty: Type) -> Variable {
        let short = name.shortened();
        let is_first = self.short_names.insert(short);
        let temp = if is_first { self.temps.add(short) } else { self.temps.fresh(short) };
        let variable = Variable { temp, ty };
        self.declared.insert(name, variable);
        variable
    }

    pub fn get(&self, name: Name) -> Variable {
        self.declared[&name]
    }

    pub fn fresh(&mut self) -> Temp {
        self.temps.fresh(self.anonymous)
    }

    /// In `(+ i32 x (do { set x = 5 } 1))` the sum needs the old `x`, so reading it must copy it.
    pub fn may_change_midway(&self, name: Name) -> bool {
        self.assigned_midway.contains(&name)
    }
}

/// Finds the variables that are assigned inside a `do`, and declared outside it.
#[derive(Default)]
struct InnerAssignments {
    found: FxHashSet<Name>,
    /// How many `do`s we are in.
    depth: usize,
    /// How many are around each variable's declaration. None are around a parameter.
    declared_at: FxHashMap<Name, usize>,
}

impl<'a> Visit<'a, Addressed> for InnerAssignments {
    fn stmt(&mut self, stmt: &'a Stmt<Addressed>) {
        match *stmt {
            Stmt::Var { name, .. } => {
                self.declared_at.insert(name, self.depth);
            }
            Stmt::Set { name, .. } if self.depth > *self.declared_at.get(&name).unwrap_or(&0) => {
                self.found.insert(name);
            }
            _ => {}
        }
        stmt.visit_children(self);
    }

    fn expr(&mut self, expr: &'a Expr<Addressed>) {
        let outer_depth = self.depth;
        if let Expr::Do(_) = expr {
            self.depth += 1;
        }
        expr.visit_children(self);
        self.depth = outer_depth;
    }
}
