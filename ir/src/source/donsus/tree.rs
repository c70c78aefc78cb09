//! The forms of the Donsus tree, and the two ways through it.

use super::stages::Stage;
use super::types::Type;
use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::framework::stage::{Walk, traversals};
use crate::framework::syntax::{Bytes, Float, Syntax};

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("program {body}")]
pub struct Program<S: Stage> {
    pub body: Block<S>,
}

/// A scope. Its functions are visible in the whole of it, and its variables after their
/// definitions.
#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("{statements:block}")]
#[hook(block)]
pub struct Block<S: Stage> {
    pub statements: Vec<Stmt<S>>,
}

#[derive(Clone, Debug, Syntax, Walk)]
#[hook(stmt)]
pub enum Stmt<S: Stage> {
    #[syntax("var {variable:flat}{value? = _}")]
    Var { variable: Variable, value: Option<Expr<S>> },
    #[syntax("{function:flat}")]
    Def(Function<S>),
    #[syntax("prototype {header}")]
    Prototype(#[gate] S::Prototypes, Header),
    /// With an operator, this is `+=` or one of its kind.
    #[syntax("set {target} {op?_}= {value}")]
    Assign { target: Box<Expr<S>>, op: Option<BinaryOp>, value: Box<Expr<S>>, loc: Loc },
    /// `++` or `--`.
    #[syntax("step {target} {op}")]
    Step { target: Expr<S>, op: BinaryOp, loc: Loc },
    #[syntax("{call:flat}")]
    Call(Call<S>),
    #[syntax("printf({values})")]
    Print { values: Vec<Expr<S>>, loc: Loc },
    #[syntax("return{value? _}")]
    Return { value: Option<Expr<S>>, loc: Loc },
    /// The first arm is the `if`, and the others are its `elif`s.
    #[syntax("if {arms:words}{otherwise? else _}")]
    If { arms: Vec<Arm<S>>, otherwise: Option<Block<S>>, loc: Loc },
    #[syntax("while {condition} {body}")]
    While { condition: Expr<S>, body: Block<S>, loc: Loc },
    /// Goes through an array; or, if there is a `last`, through the numbers from `over` to that.
    #[syntax("for {name} in {over}{last? to _} {body}")]
    For { name: Name, over: Box<Expr<S>>, last: Option<Box<Expr<S>>>, body: Block<S>, loc: Loc },
    #[syntax("block {body}")]
    Block { body: Block<S>, loc: Loc },
}

#[derive(Clone, Copy, Debug, Syntax)]
#[syntax("{name}: {ty}")]
pub struct Variable {
    pub name: Name,
    pub ty: Type,
    pub loc: Loc,
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("def {header} {body}")]
#[hook(function)]
pub struct Function<S: Stage> {
    pub header: Header,
    pub body: Block<S>,
}

#[derive(Clone, Debug, Syntax)]
#[syntax("{name}({parameters}){result? -> _}")]
pub struct Header {
    pub name: Name,
    pub parameters: Vec<Variable>,
    /// `None` is `void`.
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
#[syntax("{kind:flat}{ty?:_}")]
#[hook(expr)]
pub struct Expr<S: Stage> {
    pub kind: ExprKind<S>,
    pub ty: S::Type,
    pub loc: Loc,
}

#[derive(Clone, Debug, Syntax, Walk)]
pub enum ExprKind<S: Stage> {
    True,
    False,
    #[syntax("{name}")]
    Var(Name),
    /// A negative number is a `negate` around this.
    #[syntax("{value}")]
    Int(u64),
    #[syntax("{value}")]
    Float(Float),
    #[syntax("{bytes}")]
    String(Bytes),
    #[syntax("(array{items:words? _})")]
    Array(Vec<Expr<S>>),
    #[syntax("(index {array} {index})")]
    Index {
        array: Box<Expr<S>>,
        index: Box<Expr<S>>,
    },
    #[syntax("{call:flat}")]
    Call(Call<S>),
    #[syntax("(negate {operand})")]
    Negate(Box<Expr<S>>),
    #[syntax("({op} {left} {right})")]
    Binary {
        op: BinaryOp,
        left: Box<Expr<S>>,
        right: Box<Expr<S>>,
    },
    /// The same number, in a type with room for more.
    #[syntax("(widen {operand})")]
    Widen(#[gate] S::Widenings, Box<Expr<S>>),
    /// A new array with the same elements.
    #[syntax("(copy {array})")]
    Copy(#[gate] S::Copies, Box<Expr<S>>),
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("(call {callee}{arguments:words? _})")]
#[hook(call)]
pub struct Call<S: Stage> {
    pub callee: Name,
    pub arguments: Vec<Expr<S>>,
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
pub enum BinaryOp {
    #[syntax("*")]
    Mul,
    #[syntax("/")]
    Div,
    #[syntax("+")]
    Add,
    #[syntax("-")]
    Sub,
    #[syntax("<")]
    Less,
    #[syntax("<=")]
    LessOrEqual,
    #[syntax(">")]
    Greater,
    #[syntax(">=")]
    GreaterOrEqual,
    #[syntax("==")]
    Equal,
    #[syntax("!=")]
    NotEqual,
}

impl BinaryOp {
    /// The others are comparisons.
    pub fn is_arithmetic(self) -> bool {
        matches!(self, BinaryOp::Mul | BinaryOp::Div | BinaryOp::Add | BinaryOp::Sub)
    }
}

impl<S: Stage> Block<S> {
    /// The functions that it defines itself.
    pub fn headers(&self) -> impl Iterator<Item = &Header> {
        self.statements
            .iter()
            .filter_map(|stmt| if let Stmt::Def(inner) = stmt { Some(&inner.header) } else { None })
    }
}

impl<S: Stage> Stmt<S> {
    pub fn loc(&self) -> Loc {
        match *self {
            Stmt::Var { variable: Variable { loc, .. }, .. } | Stmt::Call(Call { loc, .. }) => loc,
            Stmt::Def(Function { ref header, .. }) | Stmt::Prototype(_, ref header) => header.loc,
            Stmt::Assign { loc, .. } | Stmt::Step { loc, .. } | Stmt::Print { loc, .. } => loc,
            Stmt::Return { loc, .. } | Stmt::If { loc, .. } | Stmt::While { loc, .. } => loc,
            Stmt::For { loc, .. } | Stmt::Block { loc, .. } => loc,
        }
    }
}

impl<S: Stage> Expr<S> {
    /// For `a` and for `a[i]`, the variable `a`. Nothing else can be assigned to.
    pub fn variable(&self) -> Option<Name> {
        let whole = if let ExprKind::Index { array, .. } = &self.kind { array } else { self };
        if let ExprKind::Var(name) = whole.kind { Some(name) } else { None }
    }
}

traversals! {
    hooks { function: Function, block: Block, stmt: Stmt, call: Call, expr: Expr }
    gates {
        Prototypes: Header => Stmt<B>,
        Widenings: Box<Expr<A>> => ExprKind<B>,
        Copies: Box<Expr<A>> => ExprKind<B>,
    }

    /// Turns a tree of stage `A` into one of stage `B`. Override the methods for the nodes that
    /// change.
    pub trait Rewrite {
        fn ty(&mut self, ty: A::Type) -> B::Type;
    }

    /// Looks at a tree without changing it. Override the methods for the nodes of interest.
    pub trait Visit {}
}
