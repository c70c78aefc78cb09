//! Short ways to build Core, which keep the boxes out of the passes.

use dana_runtime::{Fault, Routine};

use super::forms::*;
use super::heading::Parameter;
use super::stages::Stage;
use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::common::scalar::{BinaryOp, Conversion, Relation, Type, UnaryOp};
use crate::framework::prefetch;
use crate::framework::stage::{Has, Note};
use crate::framework::syntax::Float;

impl<S: Stage> Function<S> {
    pub fn new(
        name: Name,
        parameters: Vec<Parameter>,
        result: Option<Type>,
        body: Block<S>,
        loc: Loc,
    ) -> Self {
        Function {
            name,
            parameters,
            result,
            escape: Note::default(),
            boxes: Note::default(),
            captures: Note::default(),
            frame: Note::default(),
            slots: Note::default(),
            body,
            loc,
        }
    }
}

impl<S: Stage> Stmt<S> {
    pub fn block(statements: impl IntoIterator<Item = Stmt<S>>) -> Self {
        Stmt::Block(statements.into_iter().collect())
    }

    pub fn check(holds: Comparison<S>, fault: Fault, loc: Loc) -> Self {
        Stmt::Check { holds: Box::new(holds), fault, loc }
    }

    pub fn library(routine: Routine, arguments: Vec<Expr<S>>, loc: Loc) -> Self {
        Stmt::Call(Box::new(Call { callee: Callee::Library(routine), arguments, loc }))
    }

    /// Sets that many bytes to zero.
    pub fn clear(address: Expr<S>, size: u32, loc: Loc) -> Self {
        Stmt::library(Routine::Clear, vec![address, Expr::Int(size.into())], loc)
    }

    /// Where it came from. Labels and blocks have no place of their own.
    pub fn loc(&self) -> Option<Loc> {
        Some(match self {
            Stmt::Var { loc, .. }
            | Stmt::Set { loc, .. }
            | Stmt::Store { loc, .. }
            | Stmt::Return { loc, .. } => *loc,
            Stmt::Check { loc, .. } | Stmt::Fail { loc, .. } | Stmt::Jump(_, _, loc) => *loc,
            Stmt::Array(_, Array { loc, .. }) | Stmt::Loop(_, Loop { loc, .. }) => *loc,
            Stmt::Break(_, Break { loc, .. }) | Stmt::Continue(_, Continue { loc, .. }) => *loc,
            Stmt::Call(call) => call.loc,
            Stmt::Function(_, function) => function.loc,
            Stmt::Branch(_, branch) => branch.loc,
            Stmt::If(_, conditional) => conditional.arms.first()?.loc,
            Stmt::Label(..) | Stmt::Block(_) => return None,
        })
    }

    /// Whether control never goes on to the statement after this one.
    pub fn leaves(&self) -> bool {
        matches!(
            self,
            Stmt::Return { .. }
                | Stmt::Fail { .. }
                | Stmt::Jump(..)
                | Stmt::Branch(..)
                | Stmt::Break(..)
                | Stmt::Continue(..)
        )
    }
}

impl<S: Stage<Ifs = Has>> Stmt<S> {
    /// An `if` with one arm.
    pub fn when(
        condition: impl Into<Condition<S>>,
        then: Stmt<S>,
        otherwise: Option<Stmt<S>>,
        loc: Loc,
    ) -> Self {
        let arm = Arm { condition: condition.into(), body: Block::from_iter([then]), loc };
        Stmt::If(
            Has,
            If { arms: vec![arm], otherwise: otherwise.map(|stmt| Block::from_iter([stmt])) },
        )
    }
}

impl<S: Stage> Comparison<S> {
    pub fn new(relation: Relation, ty: Type, left: Expr<S>, right: Expr<S>) -> Self {
        Comparison { relation, ty, left, right }
    }

    pub fn nonzero(ty: Type, value: Expr<S>) -> Self {
        Comparison::new(Relation::NotEqual, ty, value, Expr::Int(0))
    }
}

impl<S: Stage> From<Comparison<S>> for Condition<S> {
    fn from(comparison: Comparison<S>) -> Self {
        Condition::Compare(comparison)
    }
}

impl<S: Stage> Expr<S> {
    pub fn zero(ty: Type) -> Self {
        if ty.is_float() { Expr::Float(Float::new(0.0)) } else { Expr::Int(0) }
    }

    pub fn load(ty: Type, address: Self) -> Self {
        Expr::Load { ty, address: Box::new(address) }
    }

    pub fn unary(op: UnaryOp, ty: Type, operand: Self) -> Self {
        Expr::Unary { op, ty, operand: Box::new(operand) }
    }

    pub fn binary(op: BinaryOp, ty: Type, left: Self, right: Self) -> Self {
        Expr::Binary { op, ty, left: Box::new(left), right: Box::new(right) }
    }

    pub fn convert(conversion: Conversion, from: Type, to: Type, operand: Self) -> Self {
        Expr::Convert { conversion, from, to, operand: Box::new(operand) }
    }

    pub fn flag(comparison: Comparison<S>) -> Self {
        Expr::Flag(Box::new(comparison))
    }

    pub fn library(routine: Routine, arguments: Vec<Self>, loc: Loc) -> Self {
        Expr::Call(Box::new(Call { callee: Callee::Library(routine), arguments, loc }))
    }

    /// The value, after running the statements if there are any.
    pub fn after(statements: Vec<Stmt<S>>, value: Self) -> Self {
        if statements.is_empty() {
            value
        } else {
            Expr::Do(Box::new(Do { block: Block { statements }, value }))
        }
    }

    /// The address that many bytes past this one.
    pub fn offset(self, bytes: i64) -> Self {
        if bytes == 0 {
            self
        } else {
            Expr::binary(BinaryOp::Add, Type::ADDRESS, self, Expr::Int(bytes))
        }
    }
}

impl<S: Stage<Guards = Has>> Expr<S> {
    pub fn guard(guard: Guard<S>) -> Self {
        Expr::Guard(Has, Box::new(guard))
    }
}

impl<S: Stage<Arrays = Has>> Expr<S> {
    pub fn element(size: u32, array: Self, index: Self) -> Self {
        Expr::Element(Has, Box::new(Element { size, array, index }))
    }
}

impl<S: Stage<Addresses = Has>> Expr<S> {
    pub fn address(name: Name) -> Self {
        Expr::Address(Has, AddressOf { name })
    }
}

impl<S: Stage<Nesting = Has>> Expr<S> {
    pub fn closure(function: Name, loc: Loc) -> Self {
        Expr::Closure(Has, ClosureOf { function, loc })
    }

    pub fn call_closure(closure: Self, arguments: Vec<Self>, loc: Loc) -> Self {
        Expr::Call(Box::new(Call { callee: Callee::Closure(Has, closure), arguments, loc }))
    }
}

impl<S: Stage<Frames = Has>> Expr<S> {
    pub fn frame(place: FramePlace<S>) -> Self {
        Expr::Frame(Has, Box::new(place))
    }
}

/// Collecting statements into a block splices in any that are blocks themselves.
impl<S: Stage> FromIterator<Stmt<S>> for Block<S> {
    fn from_iter<I: IntoIterator<Item = Stmt<S>>>(stmts: I) -> Self {
        // A block may be too long for the cache, so we look for inner ones as they go by.
        let mut spliced_lengths = None;
        let measure = |stmt: &Stmt<S>| {
            if let Stmt::Block(inner) = stmt {
                *spliced_lengths.get_or_insert(0) += inner.statements.len();
            }
        };
        let stmts: Vec<_> = stmts.into_iter().inspect(measure).collect();
        let Some(spliced_lengths) = spliced_lengths else { return Block { statements: stmts } };
        let mut statements = Vec::with_capacity(stmts.len() + spliced_lengths);
        for stmt in prefetch::each(stmts) {
            match stmt {
                Stmt::Block(inner) => statements.extend(inner.statements),
                other => statements.push(other),
            }
        }
        Block { statements }
    }
}
