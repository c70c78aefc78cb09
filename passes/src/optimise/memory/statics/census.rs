//! Every variable of a Core program, who uses it, and who calls whom.

use dana_ir::core::*;
use dana_ir::scalar::Type;
use dana_ir::{IndexMap, Name};

use crate::analysis::calls::{CallGraph, DirectCall};

#[derive(Default)]
pub struct Census {
    pub variables: IndexMap<VariableId, Variable>,
    /// Whether the program uses the heap.
    pub allocates: bool,
    functions: Vec<Name>,
    calls: Vec<DirectCall>,
    /// The functions that become values.
    taken: Vec<Name>,
    /// The functions that the walk is in, outermost first.
    nest: Vec<Name>,
    is_in_loop: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct VariableId {
    /// The function that declares it.
    pub owner: Name,
    pub name: Name,
}

pub struct Variable {
    /// None for an array.
    pub ty: Option<Type>,
    pub size: u32,
    /// Whether it is declared inside a loop.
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

    /// Which variable the name means, inside those functions.
    pub fn resolve(&self, name: Name, nest: &[Name]) -> Option<VariableId> {
        let mut innermost_first = nest.iter().rev().map(|&owner| VariableId { owner, name });
        innermost_first.find(|variable| self.variables.contains_key(variable))
    }

    fn current(&self) -> Name {
        *self.nest.last().expect("code stands inside a function")
    }

    fn declare(&mut self, name: Name, ty: Option<Type>, size: u32) {
        let variable = Variable { ty, size, is_in_loop: self.is_in_loop, users: Vec::new() };
        self.variables.insert(VariableId { owner: self.current(), name }, variable);
    }

    fn mention(&mut self, name: Name) {
        let user = self.current();
        if let Some(variable) = self.resolve(name, &self.nest)
            && variable.owner != user
        {
            self.variables[&variable].users.push(user);
        }
    }
}

impl<'a> Visit<'a, Desugared> for Census {
    fn function(&mut self, function: &'a Function<Desugared>) {
        self.functions.push(function.name);
        self.nest.push(function.name);
        let was_in_loop = self.is_in_loop;
        self.is_in_loop = false;
        for parameter in &function.parameters {
            self.declare(parameter.name, Some(parameter.ty), parameter.ty.bytes());
        }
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
