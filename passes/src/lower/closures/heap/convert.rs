//! Closure conversion: leaves an escaping function no free variables, and the program no closures.
//!
//! The variables that a function keeps become its first parameters, and each call by name passes
//! them. A closure becomes plain memory: the address of its code, and then what it keeps. That code
//! takes the closure itself in place of those parameters, and `entries` makes it later.
//!
//! ```text
//! function add(n: i64) keeps(step: i64)     function add(step: i64, n: i64)
//!
//! (call add 2)                              (call add step 2)
//!
//! (closure add)                             (do {
//!                                             var new.1: i64 = (call library:allocate 16)
//!                                             store i64 new.1 = (code add.closure)
//!                                             store i64 (+ i64 new.1 8) = step
//!                                           } new.1)
//!
//! (call closure:f 2)                        var callee.2: i64 = f
//!                                           (call *(load i64 callee.2) callee.2 2)
//! ```

use dana_ir::Routine;
use dana_ir::core::*;
use dana_ir::scalar::Type;
use dana_ir::stage::Note;

use super::plan::{Plan, offset_of_kept};
use crate::lower::fresh::Fresh;

pub fn convert(program: Program<Boxed>, plan: &Plan, fresh: Fresh) -> Program<Boxed> {
    if plan.has_closures { program.walk(&mut Convert { plan, fresh }) } else { program }
}

struct Convert<'a> {
    plan: &'a Plan,
    fresh: Fresh,
}

impl Rewrite<Boxed, Boxed> for Convert<'_> {
    fn function(&mut self, mut function: Function<Boxed>) -> Function<Boxed> {
        if let Some(escape) = function.escape.get() {
            function.parameters.splice(..0, escape.keeps.iter().copied());
            let captures = function.captures.take().unwrap_or_default();
            function.captures = Note::new(Captures { uses: Vec::new(), ..captures });
        }
        // Each function numbers its new variables from one.
        let outer_count = self.fresh.count;
        self.fresh.count = 0;
        let function = function.walk(self);
        self.fresh.count = outer_count;
        function
    }

    fn stmt(&mut self, stmt: Stmt<Boxed>) -> Stmt<Boxed> {
        let Stmt::Call(call) = stmt else { return stmt.walk(self) };
        let mut statements = Vec::new();
        let call = self.convert_call(*call, &mut statements);
        statements.push(Stmt::Call(Box::new(call)));
        Stmt::Block(Block { statements })
    }

    fn expr(&mut self, expr: Expr<Boxed>) -> Expr<Boxed> {
        match expr {
            Expr::Call(call) => {
                let mut statements = Vec::new();
                let call = self.convert_call(*call, &mut statements);
                Expr::after(statements, Expr::Call(Box::new(call)))
            }
            Expr::Closure(_, closure) => self.make_closure(closure),
            other => other.walk(self),
        }
    }
}

impl Convert<'_> {
    /// Adds to `before` anything that must run before the call.
    fn convert_call(&mut self, call: Call<Boxed>, before: &mut Vec<Stmt<Boxed>>) -> Call<Boxed> {
        let Call { callee, arguments, loc } = call;
        let mut passed = Vec::new();
        let callee = match callee {
            Callee::Function(function) => {
                passed.extend(self.plan.keeps(function).iter().map(|kept| Expr::Var(kept.name)));
                Callee::Function(function)
            }
            // The closure is needed twice, but must be evaluated once.
            Callee::Closure(_, closure) => {
                let name = self.fresh.name("callee");
                before.push(Stmt::Var { name, ty: Type::ADDRESS, value: self.expr(closure), loc });
                passed.push(Expr::Var(name));
                Callee::Indirect(Expr::load(Type::ADDRESS, Expr::Var(name)))
            }
            other => other.walk(self),
        };
        passed.extend(arguments.into_iter().map(|argument| self.expr(argument)));
        Call { callee, arguments: passed, loc }
    }

    fn make_closure(&mut self, ClosureOf { function, loc }: ClosureOf) -> Expr<Boxed> {
        let keeps = self.plan.keeps(function);
        let name = self.fresh.name("new");
        let size = Expr::Int(offset_of_kept(keeps.len()));
        let memory = Expr::library(Routine::Allocate, vec![size], loc);
        let code = Expr::Code(self.plan.entry(function));
        let mut statements = vec![
            Stmt::Var { name, ty: Type::ADDRESS, value: memory, loc },
            Stmt::Store { ty: Type::ADDRESS, address: Expr::Var(name), value: code, loc },
        ];
        for (index, kept) in keeps.iter().enumerate() {
            let address = Expr::Var(name).offset(offset_of_kept(index));
            statements.push(Stmt::Store { ty: kept.ty, address, value: Expr::Var(kept.name), loc });
        }
        Expr::after(statements, Expr::Var(name))
    }
}
