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

mod ownership;

use dana_ir::Name;
use dana_ir::donsus::*;
use dana_ir::stage::Has;

use self::ownership::Ownership;

pub fn copies(program: Program<Typed>) -> Program<Copied> {
    let ownership = Ownership::of(&program);
    program.walk(&mut Copies { ownership, current: None })
}

struct Copies {
    ownership: Ownership,
    /// The function that we are in, if any.
    current: Option<Name>,
}

impl Rewrite<Typed, Copied> for Copies {
    fn function(&mut self, function: Function<Typed>) -> Function<Copied> {
        let outer = self.current.replace(function.header.name);
        let mut function = function.walk(self);
        self.current = outer;
        let parameters = function.header.parameters.iter();
        let changed = parameters.filter(|parameter| self.ownership.is_changed(parameter.name));
        function.body.statements.splice(..0, changed.map(own_copy));
        function
    }

    fn stmt(&mut self, stmt: Stmt<Typed>) -> Stmt<Copied> {
        let mut stmt = stmt.walk(self);
        match &mut stmt {
            Stmt::Var { value: Some(value), .. } => copy_if(value, |_| true),
            Stmt::Assign { value, .. } => copy_if(value, |_| true),
            Stmt::Return { value: Some(value), .. } => {
                copy_if(value, |name| !self.ownership.is_owned_by(name, self.current))
            }
            Stmt::Print { values, .. } => self.lend(values),
            Stmt::For { over, .. } => copy_if(over, |name| self.ownership.is_changed(name)),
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
    fn lend(&self, arguments: &mut [Expr<Copied>]) {
        for argument in arguments {
            copy_if(argument, |name| self.ownership.is_changed_by_calls(name));
        }
    }
}

/// Only a variable can need copying: any other array is brand new.
fn copy_if(value: &mut Expr<Copied>, is_needed: impl Fn(Name) -> bool) {
    if let ExprKind::Var(name) = value.kind
        && value.ty.is_array()
        && is_needed(name)
    {
        value.kind = ExprKind::Copy(Has, Box::new(value.clone()));
    }
}

/// `parameter = copy(parameter)`
fn own_copy(&Variable { name, ty, loc }: &Variable) -> Stmt<Copied> {
    let target = Box::new(Expr { kind: ExprKind::Var(name), ty, loc });
    let value = Box::new(Expr { kind: ExprKind::Copy(Has, target.clone()), ty, loc });
    Stmt::Assign { target, op: None, value, loc }
}
