//! What one function declares, at whatever depth of its blocks. Its verifier and interpreter start
//! here.

use super::forms::{Function, Stmt, Visit};
use super::stages::Stage;
use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::common::scalar::Type;

pub struct Outline<'a, S: Stage> {
    /// The parameters come first.
    pub variables: Vec<Declaration>,
    /// Those directly inside it.
    pub functions: Vec<&'a Function<S>>,
}

#[derive(Clone, Copy)]
pub struct Declaration {
    pub name: Name,
    pub storage: Storage,
    pub loc: Loc,
}

#[derive(Clone, Copy)]
pub enum Storage {
    Scalar(Type),
    Array { size: u32 },
}

impl Storage {
    pub fn bytes(self) -> u64 {
        match self {
            Storage::Scalar(ty) => ty.bytes().into(),
            Storage::Array { size } => size.into(),
        }
    }
}

impl<'a, S: Stage> Outline<'a, S> {
    pub fn of(function: &'a Function<S>) -> Self {
        let mut outline = Outline { variables: Vec::new(), functions: Vec::new() };
        for parameter in &function.parameters {
            outline.declare(parameter.name, Storage::Scalar(parameter.ty), function.loc);
        }
        outline.block(&function.body);
        outline
    }

    fn declare(&mut self, name: Name, storage: Storage, loc: Loc) {
        self.variables.push(Declaration { name, storage, loc });
    }
}

impl<'a, S: Stage> Visit<'a, S> for Outline<'a, S> {
    fn function(&mut self, function: &'a Function<S>) {
        self.functions.push(function);
    }

    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        match stmt {
            Stmt::Var { name, ty, loc, .. } => self.declare(*name, Storage::Scalar(*ty), *loc),
            Stmt::Array(_, array) => {
                self.declare(array.name, Storage::Array { size: array.size }, array.loc)
            }
            _ => {}
        }
        stmt.visit_children(self);
    }
}

impl<S: Stage> Stmt<S> {
    /// Where it stands. Blocks and labels have no place of their own.
    pub(crate) fn place(&self) -> Loc {
        match self {
            Stmt::Var { loc, .. }
            | Stmt::Set { loc, .. }
            | Stmt::Store { loc, .. }
            | Stmt::Return { loc, .. }
            | Stmt::Check { loc, .. }
            | Stmt::Fail { loc, .. }
            | Stmt::Jump(_, _, loc) => *loc,
            Stmt::Call(call) => call.loc,
            Stmt::Array(_, array) => array.loc,
            Stmt::Function(_, function) => function.loc,
            Stmt::If(_, choice) => choice.arms.first().map(|arm| arm.loc).unwrap_or_default(),
            Stmt::Loop(_, repeat) => repeat.loc,
            Stmt::Break(_, leave) => leave.loc,
            Stmt::Continue(_, again) => again.loc,
            Stmt::Branch(_, branch) => branch.loc,
            Stmt::Block(_) | Stmt::Label(..) => Loc::default(),
        }
    }
}
