//! The forms of the D tree, and the two ways through it.

use super::stages::Stage;
use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::framework::stage::{Walk, traversals};
use crate::framework::syntax::{Bytes, Float, Syntax};

/// What the program's outermost statements are called, as if they were a function.
pub const MAIN: &str = "main";

#[derive(Clone, Debug, Syntax)]
#[syntax("{body}")]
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
    /// The variable is visible in its own value only if that is a function literal.
    #[syntax("var {variable} := {value}")]
    Var { variable: Variable, value: Expr<S> },
    /// The value is evaluated before the target.
    #[syntax("set {target} := {value}")]
    Assign { target: Box<Expr<S>>, value: Box<Expr<S>> },
    #[syntax("{call:flat}")]
    Call(Call<S>),
    #[syntax("print {value}")]
    Print(Expr<S>),
    #[syntax("if {condition} {then}{otherwise? else _}")]
    If { condition: Box<Expr<S>>, then: Block<S>, otherwise: Option<Block<S>> },
    /// Without a header, only an `exit` or a `return` ends it.
    #[syntax("loop{label? _}{header? _} {body}")]
    Loop { label: S::Label, header: Option<Box<Header<S>>>, body: Block<S> },
    #[syntax("exit{label? _}")]
    Exit(S::Label),
    #[syntax("return {value}")]
    Return(Expr<S>),
}

/// The place where a variable or a parameter is declared.
#[derive(Clone, Copy, Debug, Syntax)]
#[syntax("{name}")]
pub struct Variable {
    pub name: Name,
    pub loc: Loc,
}

#[derive(Clone, Debug, Syntax, Walk)]
#[hook(header)]
pub enum Header<S: Stage> {
    #[syntax("while {condition}")]
    While(Expr<S>),
    /// Both ends are included, and the first may be the larger.
    #[syntax("from {first} to {last}{variable? as _}")]
    Range { first: Expr<S>, last: Expr<S>, variable: Option<Variable> },
    /// The values that an array or a tuple has when the loop starts.
    #[syntax("over {collection}{variable? as _}")]
    Elements { collection: Expr<S>, variable: Option<Variable> },
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("{kind:flat}")]
#[hook(expr)]
pub struct Expr<S: Stage> {
    pub kind: ExprKind<S>,
    pub loc: Loc,
}

#[derive(Clone, Debug, Syntax, Walk)]
pub enum ExprKind<S: Stage> {
    None,
    True,
    False,
    #[syntax("{value}")]
    Int(i64),
    #[syntax("{value}")]
    Real(Float),
    #[syntax("{bytes}")]
    String(Bytes),
    #[syntax("{name}")]
    Var(Name),
    #[syntax("(array{elements:words? _})")]
    Array(Vec<Expr<S>>),
    #[syntax("(tuple{elements? _})")]
    Tuple(Vec<Element<S>>),
    #[syntax("{function:flat}")]
    Function(Box<Function<S>>),
    #[syntax("(index {array} {key})")]
    Index {
        array: Box<Expr<S>>,
        key: Box<Expr<S>>,
    },
    #[syntax("(field {tuple} {field})")]
    Field {
        tuple: Box<Expr<S>>,
        field: Field,
    },
    #[syntax("{call:flat}")]
    Call(Call<S>),
    #[syntax("(is {ty} {operand})")]
    Is {
        ty: Type,
        operand: Box<Expr<S>>,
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
    /// Makes a tagged value of a bare one.
    #[syntax("(tag {cast:flat})")]
    Tag(#[gate] S::Tags, Cast<S>),
    /// Checks that a tagged value has the type, and gives it bare. A callee is checked only after
    /// the arguments have been evaluated, and must take as many as there are.
    #[syntax("(untag {cast:flat})")]
    Untag(#[gate] S::Tags, Cast<S>),
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("{name?_ := }{value}")]
pub struct Element<S: Stage> {
    pub name: Option<Name>,
    pub value: Expr<S>,
    pub loc: Loc,
}

/// A function that reaches the end of its body gives `none`.
#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("(func{title? _}({parameters}) {body})")]
#[hook(function)]
pub struct Function<S: Stage> {
    pub title: S::Title,
    pub parameters: Vec<Variable>,
    pub body: Block<S>,
}

#[derive(Clone, Copy, Debug, Syntax)]
pub enum Field {
    #[syntax("{name}")]
    Name(Name),
    /// Counted from one.
    #[syntax("{position}")]
    Position(i64),
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("(call {callee}{arguments:words? _})")]
#[hook(call)]
pub struct Call<S: Stage> {
    pub callee: Box<Expr<S>>,
    pub arguments: Vec<Expr<S>>,
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("{ty} {operand}")]
pub struct Cast<S: Stage> {
    pub ty: Type,
    pub operand: Box<Expr<S>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
pub enum Type {
    None,
    Bool,
    Int,
    Real,
    String,
    Array,
    Tuple,
    Func,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
pub enum UnaryOp {
    Plus,
    Minus,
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
    #[syntax("=")]
    Equal,
    #[syntax("/=")]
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
    Xor,
}

impl<S: Stage> Header<S> {
    pub fn variable(&self) -> Option<Variable> {
        match *self {
            Header::While(_) => None,
            Header::Range { variable, .. } | Header::Elements { variable, .. } => variable,
        }
    }
}

impl<S: Stage> Expr<S> {
    /// Whether it can be assigned to.
    pub fn is_place(&self) -> bool {
        matches!(self.kind, ExprKind::Var(_) | ExprKind::Index { .. } | ExprKind::Field { .. })
    }

    /// The expression inside any `tag` or `untag`.
    pub fn uncast(&self) -> &Expr<S> {
        match &self.kind {
            ExprKind::Tag(_, cast) | ExprKind::Untag(_, cast) => cast.operand.uncast(),
            _ => self,
        }
    }

    pub fn is_function_literal(&self) -> bool {
        matches!(self.uncast().kind, ExprKind::Function(_))
    }
}

traversals! {
    hooks { block: Block, stmt: Stmt, header: Header, expr: Expr, function: Function, call: Call }
    gates { Tags: Cast<A> => ExprKind<B> }

    /// Turns a tree of stage `A` into one of stage `B`. Override the methods for the nodes that
    /// change.
    pub trait Rewrite {
        fn title(&mut self, title: A::Title) -> B::Title;
        fn label(&mut self, label: A::Label) -> B::Label;
    }

    /// Looks at a tree without changing it. Override the methods for the nodes of interest.
    pub trait Visit {}
}
