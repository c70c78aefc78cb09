//! The forms of the Dana tree, and the two ways through it.

use super::stages::Stage;
use super::types::{Base, Type};
use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::framework::stage::{Walk, traversals};
use crate::framework::syntax::{Bytes, Syntax};

#[derive(Clone, Debug, Syntax)]
#[syntax("{main}")]
pub struct Program<S: Stage> {
    pub main: Unit<S>,
}

/// A procedure or a function.
#[derive(Clone, Debug, Syntax)]
#[syntax("def {header}{locals:indented}\n{body}")]
pub struct Unit<S: Stage> {
    pub header: Header,
    pub locals: Vec<Local<S>>,
    pub body: Block<S>,
}

#[derive(Clone, Debug, Syntax)]
#[syntax("{name}({parameters}){result? is _}")]
pub struct Header {
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub result: Option<Base>,
    pub loc: Loc,
}

#[derive(Clone, Debug, Syntax)]
#[syntax("{name} as {is_ref?ref _}{ty}")]
pub struct Parameter {
    pub name: Name,
    /// Whether it was declared `ref`. Arrays go by reference without saying so.
    pub is_ref: bool,
    pub ty: Type,
    pub loc: Loc,
}

#[derive(Clone, Debug, Syntax)]
pub enum Local<S: Stage> {
    #[syntax("var {variable:flat}")]
    Var(Variable),
    #[syntax("{unit:flat}")]
    Def(Unit<S>),
    #[syntax("decl {header}")]
    Decl(#[gate] S::Declarations, Header),
}

#[derive(Clone, Debug, Syntax)]
#[syntax("{name} is {ty}")]
pub struct Variable {
    pub name: Name,
    pub ty: Type,
    pub loc: Loc,
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("{statements:block}")]
#[hook(block)]
pub struct Block<S: Stage> {
    pub statements: Vec<Stmt<S>>,
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("{kind:flat}")]
#[hook(stmt)]
pub struct Stmt<S: Stage> {
    pub kind: StmtKind<S>,
    pub loc: Loc,
}

#[derive(Clone, Debug, Syntax, Walk)]
pub enum StmtKind<S: Stage> {
    Skip,
    #[syntax("set {target} := {value}")]
    Assign {
        target: Box<Expr<S>>,
        value: Box<Expr<S>>,
    },
    #[syntax("{call:flat}")]
    Call(Call<S>),
    Exit,
    #[syntax("return {value}")]
    Return(Box<Expr<S>>),
    /// The first arm is the `if`, and the others are its `elif`s.
    #[syntax("if {arms:words}{otherwise? else _}")]
    If {
        arms: Vec<Arm<S>>,
        otherwise: Option<Block<S>>,
    },
    #[syntax("loop{label? _} {body}")]
    Loop {
        label: S::Label,
        body: Block<S>,
    },
    #[syntax("break{label? _}")]
    Break(S::Label),
    #[syntax("continue{label? _}")]
    Continue(S::Label),
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("when {condition} {body}")]
pub struct Arm<S: Stage> {
    pub condition: Expr<S>,
    pub body: Block<S>,
}

/// An expression or a condition: only its type tells which.
#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("{kind:flat}{ty?:_}")]
#[hook(expr)]
pub struct Expr<S: Stage> {
    pub kind: ExprKind<S>,
    pub ty: S::Type,
    pub loc: Loc,
}

#[derive(Clone, Debug, Syntax, Walk)]
pub enum ExprKind<S: Stage> {
    #[syntax("{value}")]
    Int(i32),
    /// A character constant, `true` or `false`.
    #[syntax("(byte {value})")]
    Byte(u8),
    #[syntax("{bytes}")]
    String(Bytes),
    #[syntax("{name}")]
    Var(Name),
    #[syntax("(index {array} {index})")]
    Index { array: Box<Expr<S>>, index: Box<Expr<S>> },
    /// An l-value in parentheses, which can no longer be passed to a `ref`.
    #[syntax("(value-of {place})")]
    ValueOf(Box<Expr<S>>),
    #[syntax("{call:flat}")]
    Call(Call<S>),
    #[syntax("({op} {left} {right})")]
    Binary { op: BinaryOp, left: Box<Expr<S>>, right: Box<Expr<S>> },
    #[syntax("({op} {operand})")]
    Unary { op: UnaryOp, operand: Box<Expr<S>> },
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("(call {callee}{arguments:words? _})")]
#[hook(call)]
pub struct Call<S: Stage> {
    pub callee: Name,
    pub arguments: Vec<Expr<S>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
pub enum UnaryOp {
    Plus,
    Minus,
    /// On a byte.
    #[syntax("!")]
    Bang,
    /// On a condition.
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
pub enum BinaryOp {
    #[syntax("+")]
    Add,
    #[syntax("-")]
    Sub,
    #[syntax("*")]
    Mul,
    #[syntax("/")]
    Div,
    #[syntax("%")]
    Rem,
    /// On bytes; evaluates both operands.
    #[syntax("&")]
    Both,
    /// On bytes; evaluates both operands.
    #[syntax("|")]
    Either,
    #[syntax("=")]
    Equal,
    #[syntax("<>")]
    NotEqual,
    #[syntax("<")]
    Less,
    #[syntax("<=")]
    LessOrEqual,
    #[syntax(">")]
    Greater,
    #[syntax(">=")]
    GreaterOrEqual,
    And,
    Or,
}

// Units and locals can be visited but not rewritten, because a `decl` leaves nothing in its place.
impl<S: Stage> Unit<S> {
    pub fn visit_children<'a>(&'a self, visitor: &mut impl Visit<'a, S>) {
        for local in &self.locals {
            visitor.local(local);
        }
        visitor.block(&self.body);
    }
}

impl<S: Stage> Local<S> {
    pub fn visit_children<'a>(&'a self, visitor: &mut impl Visit<'a, S>) {
        if let Local::Def(unit) = self {
            visitor.unit(unit);
        }
    }
}

impl<S: Stage> Expr<S> {
    /// Whether it stands for a place in memory.
    pub fn is_lvalue(&self) -> bool {
        matches!(self.kind, ExprKind::Var(_) | ExprKind::String(_) | ExprKind::Index { .. })
    }
}

traversals! {
    hooks { block: Block, stmt: Stmt, expr: Expr, call: Call }
    gates {}

    /// Turns a block of stage `A` into one of stage `B`. Override the methods for the nodes that
    /// change.
    pub trait Rewrite {
        fn label(&mut self, label: A::Label) -> B::Label;
        fn ty(&mut self, ty: A::Type) -> B::Type;
    }

    /// Looks at a tree without changing it. Override the methods for the nodes of interest.
    pub trait Visit {
        fn unit(&mut self, unit: &'a Unit<S>) {
            unit.visit_children(self);
        }

        fn local(&mut self, local: &'a Local<S>) {
            local.visit_children(self);
        }
    }
}
