//! The forms of the Hana tree, and the two ways through it.

use super::operators::{BinaryOp, Modifier, StepOp, UnaryOp};
use super::stages::Stage;
use super::types::Type;
use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::framework::stage::{Walk, traversals};
use crate::framework::syntax::{Float, Syntax};

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("program {body}")]
pub struct Program<S: Stage> {
    pub body: Block<S>,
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
    #[syntax("struct {struct}")]
    Struct(Struct),
    #[syntax("enum {enum}")]
    Enum(Enum),
    #[syntax("{variable}")]
    Var(Box<Variable<S>>),
    #[syntax("{function:flat}")]
    Function(Box<Function<S>>),

    #[syntax("set {target} = {value}")]
    Assign { target: Box<Expr<S>>, value: Box<Expr<S>> },
    #[syntax("{step:flat}")]
    Step(Step<S>),
    #[syntax("{call}")]
    Call(Call<S>),
    #[syntax("return{value? _}")]
    Return(Option<Box<Expr<S>>>),
    #[syntax("die {message}")]
    Die(Box<Expr<S>>),
    #[syntax("break{label? _}")]
    Break(S::Label),
    #[syntax("continue{label? _}")]
    Continue(S::Label),

    /// `statement if condition;` and its kin. To `break` and `continue`, none of them is a loop.
    #[syntax("modified {modifier} {condition} {body}")]
    Modified { modifier: Modifier, condition: Box<Expr<S>>, body: Block<S> },
    /// The first arm is the `if`, and the others are its `else if`s.
    #[syntax("if {arms:words}{otherwise? else _}")]
    If { arms: Vec<Arm<S>>, otherwise: Option<Block<S>> },
    #[syntax("loop{label? _} {header} {body}")]
    Loop { label: S::Label, header: Box<LoopHeader<S>>, body: Block<S> },
}

#[derive(Clone, Debug, Syntax)]
#[syntax("{name} {fields:block}")]
pub struct Struct {
    pub name: Name,
    pub fields: Vec<Field>,
    pub loc: Loc,
}

/// A field of a struct, or a parameter of a function.
#[derive(Clone, Copy, Debug, Syntax)]
#[syntax("{ty} {name}")]
pub struct Field {
    pub ty: Type,
    pub name: Name,
    pub loc: Loc,
}

#[derive(Clone, Debug, Syntax)]
#[syntax("{name}({literals})")]
pub struct Enum {
    pub name: Name,
    pub literals: Vec<Identifier>,
    pub loc: Loc,
}

/// A name with a place of its own, for an error to point at.
#[derive(Clone, Copy, Debug, Syntax)]
#[syntax("{name}")]
pub struct Identifier {
    pub name: Name,
    pub loc: Loc,
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("{access} {ty} {name}{value? = _}")]
#[hook(variable)]
pub struct Variable<S: Stage> {
    pub access: Access,
    pub ty: Type,
    pub name: Name,
    pub value: Option<Expr<S>>,
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
pub enum Access {
    #[syntax("var")]
    Plain,
    Const,
    Volatile,
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("function {header} {body}")]
#[hook(function)]
pub struct Function<S: Stage> {
    pub header: Header,
    pub body: Block<S>,
}

#[derive(Clone, Debug, Syntax)]
#[syntax("{name}({parameters}){is_variadic? variadic_}{result? -> _}")]
pub struct Header {
    pub name: Name,
    pub parameters: Vec<Field>,
    pub is_variadic: bool,
    /// None for `void`.
    pub result: Option<Type>,
    pub loc: Loc,
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("when {condition} {body}")]
pub struct Arm<S: Stage> {
    pub condition: Expr<S>,
    pub body: Block<S>,
}

#[derive(Clone, Debug, Syntax, Walk)]
pub enum LoopHeader<S: Stage> {
    #[syntax("while {test}")]
    While(Expr<S>),
    #[syntax("for ({variable?}; {test?}; {step?})")]
    For { variable: Option<Variable<S>>, test: Option<Expr<S>>, step: Option<Stmt<S>> },
    #[syntax("each {element} in {array}")]
    Each { element: Identifier, array: Expr<S> },
}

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
    Null,
    True,
    False,
    #[syntax("{value}")]
    Int(i32),
    #[syntax("(real {value})")]
    Real(Float),
    #[syntax("(char {code})")]
    Char(u32),
    #[syntax("{text}")]
    String(String),
    #[syntax("(enum {enumeration} {literal})")]
    Enum {
        enumeration: Name,
        literal: Identifier,
    },
    #[syntax("{name}")]
    Var(Name),
    #[syntax("(index {sequence} {index})")]
    Index {
        sequence: Box<Expr<S>>,
        index: Box<Expr<S>>,
    },
    #[syntax("(slice {sequence} {first} {last})")]
    Slice {
        sequence: Box<Expr<S>>,
        first: Box<Expr<S>>,
        last: Box<Expr<S>>,
    },
    #[syntax("(field {object} {field})")]
    Field {
        object: Box<Expr<S>>,
        field: Identifier,
    },
    #[syntax("{call}")]
    Call(Call<S>),
    #[syntax("(start {call})")]
    Start(Call<S>),
    #[syntax("{step:flat}")]
    Step(Step<S>),
    /// `new T[a][b]`, where `element` is `T`.
    #[syntax("(new-sized {element} {lengths:words})")]
    NewSized {
        element: Type,
        lengths: Vec<Expr<S>>,
    },
    /// `new T{a, b}`: an array with those elements, or a struct with those fields.
    #[syntax("(new {whole}{parts:words? _})")]
    New {
        whole: Type,
        parts: Vec<Expr<S>>,
    },
    #[syntax("({op} {left} {right})")]
    Binary {
        op: BinaryOp,
        left: Box<Expr<S>>,
        right: Box<Expr<S>>,
    },
    #[syntax("({op} {operand})")]
    Unary {
        op: UnaryOp,
        operand: Box<Expr<S>>,
    },
    #[syntax("(? {condition} {then} {otherwise})")]
    Choice {
        condition: Box<Expr<S>>,
        then: Box<Expr<S>>,
        otherwise: Box<Expr<S>>,
    },
    #[syntax("(to-real {operand})")]
    ToReal(#[gate] S::Conversions, Box<Expr<S>>),
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("(call {callee}{arguments:words? _})")]
#[hook(call)]
pub struct Call<S: Stage> {
    pub callee: S::Callee,
    pub arguments: Vec<Expr<S>>,
    pub loc: Loc,
}

/// `++` or `--`.
#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("({op} {target})")]
pub struct Step<S: Stage> {
    pub op: StepOp,
    pub target: Box<Expr<S>>,
}

traversals! {
    hooks {
        block: Block,
        stmt: Stmt,
        variable: Variable,
        function: Function,
        expr: Expr,
        call: Call,
    }
    gates { Conversions: Box<Expr<A>> => ExprKind<B> }

    /// Turns a tree of stage `A` into one of stage `B`. Override the methods for the nodes that
    /// change.
    pub trait Rewrite {
        fn callee(&mut self, callee: A::Callee) -> B::Callee;
        fn label(&mut self, label: A::Label) -> B::Label;
        fn ty(&mut self, ty: A::Type) -> B::Type;
    }

    /// Looks at a tree without changing it. Override the methods for the nodes of interest.
    pub trait Visit {}
}
