//! Every variable of a Core program, who uses it, and who calls whom.

use dana_ir::core::*;
use dana_ir::scalar::Type;
use dana_ir::{IndexMap, Name};

use crate::analysis::calls::{CallGraph, DirectCall};

#[derive(Default)]
pub struct Census {
    /// By owner and name.
    pub variables: IndexMap<(Name, Name), Variable>,
    /// Whether the program uses the heap.
    pub allocates: bool,
    functions: Vec<Name>,
    calls: Vec<DirectCall>,
    /// The functions that become values.
    taken: Vec<Name>,
    nest: Vec<Name>,
    is_in_loop: bool,
}

pub struct Variable {
    /// None for an array.
    pub ty: Option<Type>,
    pub size: u32,
    pub is_in_loop: bool,
    /// The inner functions that name it.
    pub users: Vec<Name>,
}

impl Census {
    pub fn of(program: &Program<Desugared>) -> Census {
        let mut census = Census::default();
        program.visit_children(&mut census);
        census
    }

    pub fn call_graph(&self) -> CallGraph {
        CallGraph::new(self.functions.iter().copied(), &self.calls, &self.taken)
    }

    /// Whose variable the name means, inside those functions.
    pub fn owner(&self, name: Name, nest: &[Name]) -> Option<Name> {
        nest.iter().rev().copied().find(|&function| self.variables.contains_key(&(function, name)))
    }

    fn current(&self) -> Name {
        *self.nest.last().expect("code stands inside a function")
    }

    fn declare(&mut self, name: Name, ty: Option<Type>, size: u32) {
        let variable = Variable { ty, size, is_in_loop: self.is_in_loop, users: Vec::new() };
        self.variables.insert((self.current(), name), variable);
    }

    fn mention(&mut self, name: Name) {
        let user = self.current();
        if let Some(owner) = self.owner(name, &self.nest).filter(|&owner| owner != user) {
            self.variables[&(owner, name)].users.push(user);
        }
    }
}

impl<'a> Visit<'a, Desugared> for Census {
    fn function(&mut self, function: &'a Function<Desugared>) {
        self.functions.push(function.name);
        self.nest.push(function.name);
        let was_in_loop = std::mem::take(&mut self.is_in_loop);
        function.parameters.iter().for_each(|it| self.declare(it.name, Some(it.ty), it.ty.bytes()));
        function.visit_children(self);
        self.is_in_loop = was_in_loop;
        self.nest.pop();
    }

    fn stmt(&mut self, stmt: &'a Stmt<Desugared>) {
        let was_in_loop = self.is_in_loop;
        match *stmt {
            Stmt::Var { name, ty, .. } => self.declare(name, Some(ty), ty.bytes()),
            Stmt::Array(_, array) => self.declare(array.name, None, array.size),
            Stmt::Set { name, .. } => self.mention(name),
            Stmt::Loop(..) => self.is_in_loop = true,
            _ => {}
        }
        stmt.visit_children(self);
        self.is_in_loop = was_in_loop;
    }

    fn expr(&mut self, expr: &'a Expr<Desugared>) {
        self.allocates |= matches!(expr, Expr::Closure(..));
        match *expr {
            Expr::Var(name) | Expr::Address(_, AddressOf { name }) => self.mention(name),
            Expr::Code(function) | Expr::Closure(_, ClosureOf { function, .. }) => {
                self.taken.push(function)
            }
            _ => expr.visit_children(self),
        }
    }

    fn call(&mut self, call: &'a Call<Desugared>) {
        match call.callee {
            Callee::Function(callee) => {
                self.calls.push(DirectCall { caller: self.current(), callee })
            }
            Callee::Library(routine) => self.allocates |= routine.allocates(),
            _ => {}
        }
        call.visit_children(self);
    }
}
