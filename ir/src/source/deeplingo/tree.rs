//! The forms of the DeepLingo tree, and the two ways through it.

use std::marker::PhantomData;

use super::stages::Stage;
use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::framework::stage::{Walk, traversals};
use crate::framework::syntax::{Bytes, Syntax};

/// The order of definitions means nothing, so the globals come first.
#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("globals({globals}){functions:paragraphs}")]
pub struct Program<S: Stage> {
    pub globals: Vec<Variable>,
    pub functions: Vec<Function<S>>,
}

#[derive(Clone, Copy, Debug, Syntax)]
#[syntax("{name}")]
pub struct Variable {
    pub name: Name,
    pub loc: Loc,
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("function {name}({parameters}){locals? var(_)} {body:block}")]
#[hook(function)]
pub struct Function<S: Stage> {
    pub name: Name,
    pub parameters: Vec<Variable>,
    pub locals: Vec<Variable>,
    pub body: Vec<Stmt<S>>,
    pub loc: Loc,
}

#[derive(Clone, Debug, Syntax, Walk)]
#[hook(stmt)]
pub enum Stmt<S: Stage> {
    /// `x++` is here as `x = x + 1`.
    #[syntax("set {name} = {value}")]
    Assign { name: Name, value: Expr<S>, loc: Loc },
    #[syntax("{call:flat}")]
    Call(Call<S>),
    /// The first arm is the `if`, and the others are its `elseif`s.
    #[syntax("if {arms:words}{otherwise:block? else _}")]
    If { arms: Vec<Arm<S>>, otherwise: Vec<Stmt<S>>, loc: Loc },
    #[syntax("loop{label? _} {body:block}")]
    Loop { label: S::Label, body: Vec<Stmt<S>>, loc: Loc },
    #[syntax("break{label? _}")]
    Break { label: S::Label, loc: Loc },
    #[syntax("return {value}")]
    Return { value: Expr<S>, loc: Loc },
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("when {condition} {body:block}")]
pub struct Arm<S: Stage> {
    pub condition: Expr<S>,
    pub body: Vec<Stmt<S>>,
    pub loc: Loc,
}

#[derive(Clone, Debug, Syntax, Walk)]
#[hook(expr)]
pub enum Expr<S: Stage> {
    /// A number, or the code of a character.
    #[syntax("{value}")]
    Int(i32),
    /// A new list of code points, which are here as UTF-8.
    #[syntax("{text}")]
    String(Bytes, Loc),
    /// A new list.
    #[syntax("(list{items:words? _})")]
    List(Vec<Expr<S>>, Loc),
    #[syntax("{name}")]
    Var(Name, Loc),
    #[syntax("{call:flat}")]
    Call(Call<S>),
    #[syntax("(not {operand})")]
    Not(Box<Expr<S>>, Loc),
    /// `-x` is here as `0 - x`, which overflows in the same case.
    #[syntax("({op} {left} {right})")]
    Binary { op: BinaryOp, left: Box<Expr<S>>, right: Box<Expr<S>>, loc: Loc },
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("(call {callee}{arguments:words? _})")]
#[hook(call)]
pub struct Call<S: Stage> {
    pub callee: Name,
    pub arguments: Vec<Expr<S>>,
    pub loc: Loc,
    /// Expressions have the same forms in every stage, and Rust wants to see `S` used somewhere.
    pub stage: PhantomData<S>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
pub enum BinaryOp {
    #[syntax("||")]
    Or,
    #[syntax("&&")]
    And,
    #[syntax("==")]
    Equal,
    #[syntax("!=")]
    NotEqual,
    #[syntax("<")]
    Less,
    #[syntax("<=")]
    LessOrEqual,
    #[syntax(">")]
    Greater,
    #[syntax(">=")]
    GreaterOrEqual,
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
}

impl<S: Stage> Stmt<S> {
    pub fn loc(&self) -> Loc {
        match self {
            Stmt::Assign { loc, .. }
            | Stmt::Call(Call { loc, .. })
            | Stmt::If { loc, .. }
            | Stmt::Loop { loc, .. }
            | Stmt::Break { loc, .. }
            | Stmt::Return { loc, .. } => *loc,
        }
    }
}

impl<S: Stage> Expr<S> {
    pub fn binary(op: BinaryOp, left: Self, right: Self, loc: Loc) -> Self {
        Expr::Binary { op, left: Box::new(left), right: Box::new(right), loc }
    }
}

traversals! {
    hooks { function: Function, stmt: Stmt, expr: Expr, call: Call }
    gates {}

    /// Turns a tree of stage `A` into one of stage `B`. Override the methods for the nodes that
    /// change.
    pub trait Rewrite {
        fn label(&mut self, label: A::Label) -> B::Label;
    }

    /// Looks at a tree without changing it. Override the methods for the nodes of interest.
    pub trait Visit {}
}
