//! Writes out the copies that make arrays behave as values, and no more of them than it must.
//!
//! Assigning, passing or returning an array copies it, says the language. But a copy that nobody
//! changes, of an array that nobody changes meanwhile, cannot be told from the original. So:
//!
//! - A variable owns its array. What is stored in one is a copy, unless it is brand new.
//! - An argument is only lent, unless some call might change its elements while it is on loan.
//! - A function that sets elements of a parameter starts by making its own copy.
//! - A function's own variable is about to end, so `return` can hand its array over.
//!
//! ```text
//! def zero(a: int[]) -> int[] {        def zero(a: int[]) -> int[] {
//!   set (index a 0) = 0                  set a = (copy a)
//!   return a                             set (index a 0) = 0
//! }                                      return a
//!                                      }
//! var b: int[] = c                     var b: int[] = (copy c)
//! ```

use dana_ir::Name;
use dana_ir::donsus::*;
use dana_ir::stage::Has;
use rustc_hash::{FxHashMap, FxHashSet};

pub fn copies(program: Program<Typed>) -> Program<Copied> {
    let mut copies = Copies::default();
    program.visit_children(&mut copies);
    program.walk(&mut copies)
}

#[derive(Default)]
struct Copies {
    /// The function that we are in, if any.
    current: Option<Name>,
    /// The function that defines each variable.
    homes: FxHashMap<Name, Option<Name>>,
    parameters: FxHashSet<Name>,
    /// The arrays whose elements are set somewhere.
    changed: FxHashSet<Name>,
    /// Those whose elements are set by another function than their own.
    changed_by_calls: FxHashSet<Name>,
}

/// First we find out who changes what.
impl<'a> Visit<'a, Typed> for Copies {
    fn function(&mut self, function @ Function { header, .. }: &'a Function<Typed>) {
        let outer = self.current.replace(header.name);
        for parameter in &header.parameters {
            self.homes.insert(parameter.name, self.current);
            self.parameters.insert(parameter.name);
        }
        function.visit_children(self);
        self.current = outer;
    }

    fn stmt(&mut self, stmt: &'a Stmt<Typed>) {
        match stmt {
            Stmt::Var { variable, .. } => _ = self.homes.insert(variable.name, self.current),
            Stmt::Assign { target, .. } => self.note_change(target),
            Stmt::Step { target, .. } => self.note_change(target),
            _ => {}
        }
        stmt.visit_children(self);
    }
}

impl Rewrite<Typed, Copied> for Copies {
    fn function(&mut self, function: Function<Typed>) -> Function<Copied> {
        let outer = self.current.replace(function.header.name);
        let mut function = function.walk(self);
        self.current = outer;
        let changed =
            function.header.parameters.iter().filter(|it| self.changed.contains(&it.name));
        function.body.statements.splice(..0, changed.map(take_over));
        function
    }

    fn stmt(&mut self, stmt: Stmt<Typed>) -> Stmt<Copied> {
        let mut stmt = stmt.walk(self);
        match &mut stmt {
            Stmt::Var { value: Some(value), .. } => copy_if(value, |_| true),
            Stmt::Assign { value, .. } => copy_if(value, |_| true),
            Stmt::Return { value: Some(value), .. } => {
                copy_if(value, |name| !self.is_owned_here(name))
            }
            Stmt::Print { values, .. } => self.lend(values),
            Stmt::For { over, .. } => copy_if(over, |name| self.changed.contains(&name)),
            _ => {}
        }
        stmt
    }

    fn call(&mut self, call: Call<Typed>) -> Call<Copied> {
        let mut call = call.walk(self);
        self.lend(&mut call.arguments);
        call
    }

    fn ty(&mut self, ty: Type) -> Type {
        ty
    }
}

impl Copies {
    fn note_change(&mut self, target: &Expr<Typed>) {
        if let (ExprKind::Index { .. }, Some(name)) = (&target.kind, target.variable()) {
            self.changed.insert(name);
            if self.homes[&name] != self.current {
                self.changed_by_calls.insert(name);
            }
        }
    }

    fn is_owned_here(&self, name: Name) -> bool {
        self.homes[&name] == self.current
            && (self.changed.contains(&name) || !self.parameters.contains(&name))
    }

    fn lend(&self, values: &mut [Expr<Copied>]) {
        values
            .iter_mut()
            .for_each(|value| copy_if(value, |name| self.changed_by_calls.contains(&name)));
    }
}

/// Only a variable can need copying: any other array is brand new.
fn copy_if(value: &mut Expr<Copied>, is_needed: impl Fn(Name) -> bool) {
    if matches!(value.kind, ExprKind::Var(name) if value.ty.is_array() && is_needed(name)) {
        value.kind = ExprKind::Copy(Has, Box::new(value.clone()));
    }
}

/// `parameter = copy(parameter)`
fn take_over(&Variable { name, ty, loc }: &Variable) -> Stmt<Copied> {
    let target = Box::new(Expr { kind: ExprKind::Var(name), ty, loc });
    let value = Box::new(Expr { kind: ExprKind::Copy(Has, target.clone()), ty, loc });
    Stmt::Assign { target, op: None, value, loc }
}
