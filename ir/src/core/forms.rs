//! The forms of Core: functions, statements, conditions, expressions, and last the two traversals.
//!
//! A `#[gate]` marks the forms that only some stages have; [`crate::stage`] explains how. They all
//! stand in one file because they all refer to one another.

use dana_runtime::{Fault, Routine};

use super::heading::{Captures, Escape, FrameField, Parameter};
use super::stages::Stage;
use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::common::scalar::{BinaryOp, Conversion, Global, Relation, Slot, Type, UnaryOp};
use crate::framework::prefetch;
use crate::framework::stage::{Note, Walk, traversals};
use crate::framework::syntax::{Float, Syntax};

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("entry {entry}{globals:lines}{functions:paragraphs}")]
pub struct Program<S: Stage> {
    /// An outermost function with no parameters and no result.
    pub entry: Name,
    pub globals: Vec<Global>,
    pub functions: Vec<Function<S>>,
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax(
    "function {name}({parameters}){result? -> _}{escape?}{boxes?\n    boxes(_)}{captures?}\
     {frame:block? frame _}{slots:block? slots _} {body}"
)]
#[hook(function)]
pub struct Function<S: Stage> {
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub result: Option<Type>,
    pub escape: Note<S::Escapes, Escape>,
    /// Its own variables that must move to the heap: an escaping function keeps them, and they may
    /// change.
    pub boxes: Note<S::Boxes, Vec<Name>>,
    pub captures: Note<S::Captures, Captures>,
    pub frame: Note<S::Frames, Vec<FrameField>>,
    pub slots: Note<S::Slots, Vec<Slot>>,
    pub body: Block<S>,
    pub loc: Loc,
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("{statements:block}")]
#[hook(block)]
pub struct Block<S: Stage> {
    pub statements: Vec<Stmt<S>>,
}

#[derive(Clone, Debug, Syntax, Walk)]
#[hook(stmt)]
pub enum Stmt<S: Stage> {
    #[syntax("var {name}: {ty} = {value}")]
    Var { name: Name, ty: Type, value: Expr<S>, loc: Loc },
    #[syntax("set {name} = {value}")]
    Set { name: Name, value: Expr<S>, loc: Loc },
    #[syntax("store {ty} {address} = {value}")]
    Store { ty: Type, address: Expr<S>, value: Expr<S>, loc: Loc },
    /// Any result is dropped.
    #[syntax("{call:flat}")]
    Call(Box<Call<S>>),
    #[syntax("return{value? _}")]
    Return { value: Option<Expr<S>>, loc: Loc },
    /// Stops the program with the fault, unless the comparison holds.
    #[syntax("check {holds} else {fault}")]
    Check { holds: Box<Comparison<S>>, fault: Fault, loc: Loc },
    #[syntax("fail {fault}")]
    Fail { fault: Fault, loc: Loc },
    /// Several statements where one is wanted. [`Rewrite::block`] splices them into their
    /// neighbours.
    #[syntax("{block:flat}")]
    Block(Block<S>),

    #[syntax("{array:flat}")]
    Array(#[gate] S::Addresses, Array),
    #[syntax("{function:flat}")]
    Function(#[gate] S::Nesting, Box<Function<S>>),
    #[syntax("{if:flat}")]
    If(#[gate] S::Ifs, If<S>),
    #[syntax("{loop:flat}")]
    Loop(#[gate] S::Loops, Loop<S>),
    #[syntax("{break:flat}")]
    Break(#[gate] S::Loops, Break),
    #[syntax("{continue:flat}")]
    Continue(#[gate] S::Loops, Continue),
    #[syntax("label {label}:")]
    Label(#[gate] S::Jumps, Name),
    #[syntax("jump {label}")]
    Jump(#[gate] S::Jumps, Name, Loc),
    #[syntax("{branch:flat}")]
    Branch(#[gate] S::Jumps, Box<Branch<S>>),
}

/// Declares `size` bytes of zeros. The name is used only in `(address name)`.
#[derive(Clone, Copy, Debug, Syntax)]
#[syntax("array {name}[{size}]")]
pub struct Array {
    pub name: Name,
    pub size: u32,
    pub loc: Loc,
}

/// Runs the first arm whose condition holds, or else the last block.
#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("if {arms:words}{otherwise? else _}")]
pub struct If<S: Stage> {
    pub arms: Vec<Arm<S>>,
    pub otherwise: Option<Block<S>>,
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("when {condition} {body}")]
pub struct Arm<S: Stage> {
    pub condition: Condition<S>,
    pub body: Block<S>,
    pub loc: Loc,
}

/// Repeats its body until something leaves it.
#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("loop {label} {body}")]
pub struct Loop<S: Stage> {
    pub label: Name,
    pub body: Block<S>,
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug, Syntax)]
#[syntax("break {label}")]
pub struct Break {
    pub label: Name,
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug, Syntax)]
#[syntax("continue {label}")]
pub struct Continue {
    pub label: Name,
    pub loc: Loc,
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("branch {comparison} then {then} else {otherwise}")]
pub struct Branch<S: Stage> {
    pub comparison: Comparison<S>,
    pub then: Name,
    pub otherwise: Name,
    pub loc: Loc,
}

/// `and` and `or` look at their right side only if the left does not settle the matter.
#[derive(Clone, Debug, Syntax, Walk)]
pub enum Condition<S: Stage> {
    #[syntax("{comparison:flat}")]
    Compare(Comparison<S>),
    #[syntax("(not {operand})")]
    Not(Box<Condition<S>>),
    #[syntax("(and {left} {right})")]
    And(Box<Condition<S>>, Box<Condition<S>>),
    #[syntax("(or {left} {right})")]
    Or(Box<Condition<S>>, Box<Condition<S>>),
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("({relation} {ty} {left} {right})")]
pub struct Comparison<S: Stage> {
    pub relation: Relation,
    pub ty: Type,
    pub left: Expr<S>,
    pub right: Expr<S>,
}

#[derive(Clone, Debug, Syntax, Walk)]
#[hook(expr)]
pub enum Expr<S: Stage> {
    /// Only as many low bits count as its type has.
    #[syntax("{value}")]
    Int(i64),
    #[syntax("{value}")]
    Float(Float),
    #[syntax("{name}")]
    Var(Name),
    /// The address of a global.
    #[syntax("(global {name})")]
    Global(Name),
    /// The address of an outermost function, all of whose parameters and whose result are `i64`.
    #[syntax("(code {name})")]
    Code(Name),
    #[syntax("(load {ty} {address})")]
    Load { ty: Type, address: Box<Expr<S>> },
    #[syntax("({op} {ty} {operand})")]
    Unary { op: UnaryOp, ty: Type, operand: Box<Expr<S>> },
    #[syntax("({op} {ty} {left} {right})")]
    Binary { op: BinaryOp, ty: Type, left: Box<Expr<S>>, right: Box<Expr<S>> },
    #[syntax("({conversion} {from} {to} {operand})")]
    Convert { conversion: Conversion, from: Type, to: Type, operand: Box<Expr<S>> },
    /// An `i8`: one if the comparison holds, and zero if not.
    #[syntax("(flag {comparison})")]
    Flag(Box<Comparison<S>>),
    #[syntax("{call:flat}")]
    Call(Box<Call<S>>),
    #[syntax("{do:flat}")]
    Do(Box<Do<S>>),

    #[syntax("{guard}")]
    Guard(#[gate] S::Guards, Box<Guard<S>>),
    #[syntax("{element:flat}")]
    Element(#[gate] S::Arrays, Box<Element<S>>),
    #[syntax("{address:flat}")]
    Address(#[gate] S::Addresses, AddressOf),
    #[syntax("{closure:flat}")]
    Closure(#[gate] S::Nesting, ClosureOf),
    #[syntax("{place}")]
    Frame(#[gate] S::Frames, Box<FramePlace<S>>),
    /// The address of a slot.
    #[syntax("(slot {name})")]
    Slot(#[gate] S::Slots, Name),
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("(call {callee}{arguments:words? _})")]
#[hook(call)]
pub struct Call<S: Stage> {
    pub callee: Callee<S>,
    pub arguments: Vec<Expr<S>>,
    pub loc: Loc,
}

#[derive(Clone, Debug, Syntax, Walk)]
pub enum Callee<S: Stage> {
    #[syntax("library:{routine}")]
    Library(Routine),
    /// The function in this `closure`, which must take as many arguments as the call has.
    #[syntax("closure:{value}")]
    Closure(#[gate] S::Nesting, Expr<S>),
    #[syntax("{name}")]
    Function(Name),
    /// Whichever function has this `code`.
    #[syntax("*{address}")]
    Indirect(Expr<S>),
}

/// Runs the statements and then gives the value, which can see their variables.
#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("(do {block} {value})")]
pub struct Do<S: Stage> {
    pub block: Block<S>,
    pub value: Expr<S>,
}

/// An operation that may end in a run-time error.
#[derive(Clone, Debug, Syntax, Walk)]
pub enum Guard<S: Stage> {
    /// The index, which must be at least zero and less than the length.
    #[syntax("(in-bounds {ty} {index} {length})")]
    InBounds { ty: Type, index: Expr<S>, length: Expr<S>, loc: Loc },
    /// The `i32` length of an array, for a routine that checks bounds itself. It has no side
    /// effects.
    #[syntax("(capacity {length})")]
    Capacity { length: Expr<S> },
    /// A division whose divisor must not be zero, and where the smallest integer over -1 wraps.
    #[syntax("(safe {op} {ty} {left} {right})")]
    Divide { op: BinaryOp, ty: Type, left: Expr<S>, right: Expr<S>, loc: Loc },
    /// A signed `+`, `-` or `*` whose result must fit in its type, `i32` or `i64`.
    #[syntax("(exact {op} {ty} {left} {right})")]
    Exact { op: BinaryOp, ty: Type, left: Expr<S>, right: Expr<S>, loc: Loc },
    /// The address, which must not be zero.
    #[syntax("(not-null {address})")]
    NotNull { address: Expr<S>, loc: Loc },
}

/// The address of an array's element. The index is an `i32` that is not negative.
#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("(element {size} {array} {index})")]
pub struct Element<S: Stage> {
    /// The bytes in one element.
    pub size: u32,
    pub array: Expr<S>,
    pub index: Expr<S>,
}

/// The address of a variable or an array.
#[derive(Clone, Copy, Debug, Syntax)]
#[syntax("(address {name})")]
pub struct AddressOf {
    pub name: Name,
}

/// A function as a value: the address of a new heap object, which holds the outer variables that it
/// needs. All of the function's parameters and its result are `i64`.
#[derive(Clone, Copy, Debug, Syntax)]
#[syntax("(closure {function})")]
pub struct ClosureOf {
    pub function: Name,
    pub loc: Loc,
}

/// The address of a frame, or of something in one.
#[derive(Clone, Debug, Syntax, Walk)]
pub enum FramePlace<S: Stage> {
    /// The frame of the running function.
    #[syntax("(frame)")]
    Own,
    /// One hop along the static links: from a frame of `owner` to the frame of the function around
    /// it.
    #[syntax("(up {owner} {frame})")]
    Up { owner: Name, frame: Expr<S> },
    #[syntax("(field {owner} {field} {frame})")]
    Field { owner: Name, field: Name, frame: Expr<S> },
}

traversals! {
    hooks { function: Function, stmt: Stmt, expr: Expr, call: Call }
    gates {
        Guards: Box<Guard<A>> => Expr<B>,
        Arrays: Box<Element<A>> => Expr<B>,
        Loops: Loop<A> => Stmt<B>,
        Loops: Break => Stmt<B>,
        Loops: Continue => Stmt<B>,
        Ifs: If<A> => Stmt<B>,
        Jumps: Name => Stmt<B>,
        Jumps: (Name, Loc) => Stmt<B>,
        Jumps: Box<Branch<A>> => Stmt<B>,
        Nesting: Box<Function<A>> => Stmt<B>,
        Nesting: ClosureOf => Expr<B>,
        Nesting: Expr<A> => Callee<B>,
        Frames: Box<FramePlace<A>> => Expr<B>,
        Addresses: Array => Stmt<B>,
        Addresses: AddressOf => Expr<B>,
        Slots: Name => Expr<B>,
    }

    /// Turns Core of stage `A` into Core of stage `B`.
    ///
    /// Implement [`Lower`](crate::stage::Lower) for each form that `B` lacks, and override the
    /// methods for any other nodes that change. The supertraits only serve to demand those
    /// implementations.
    pub trait Rewrite {
        /// Unlike `block.walk`, this splices in each statement that has become a [`Stmt::Block`].
        fn block(&mut self, block: Block<A>) -> Block<B> {
            prefetch::each(block.statements).map(|stmt| self.stmt(stmt)).collect()
        }
    }

    /// Looks at Core without changing it. Override the methods for the nodes of interest.
    pub trait Visit {
        fn block(&mut self, block: &'a Block<S>) {
            block.visit_children(self);
        }
    }
}
