//! The forms of the CFG.

use std::fmt::Debug;

use dana_runtime::{Fault, Routine};

use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::common::scalar::{BinaryOp, Conversion, Global, Relation, Slot, Type, UnaryOp};
use crate::common::temp::{Temp, Temps};
use crate::framework::flow::FlowBlock;
use crate::framework::memo::Memo;
use crate::framework::syntax::{Float, Syntax};

pub trait Stage: Clone + Debug + Send + Sync + 'static {
    /// Whether each temporary is assigned in just one place.
    const IS_SSA: bool;
    /// What a block receives from those that jump to it.
    type Parameters: List<Parameter>;
    /// What a jump hands over.
    type Arguments: List<Operand>;
}

/// After `cfg`: a temporary may be assigned many times.
#[derive(Clone, Debug)]
pub enum Plain {}

impl Stage for Plain {
    const IS_SSA: bool = false;
    type Parameters = ();
    type Arguments = ();
}

/// Static single assignment: values that meet at a block arrive as its parameters.
#[derive(Clone, Debug)]
pub enum Ssa {}

impl Stage for Ssa {
    const IS_SSA: bool = true;
    type Parameters = Vec<Parameter>;
    type Arguments = Vec<Operand>;
}

/// A list, or `()` in a stage that has no room for one.
pub trait List<T>: Syntax + Clone + Debug + Default + Send + Sync {
    fn items(&self) -> &[T];
}

impl<T> List<T> for () {
    fn items(&self) -> &[T] {
        &[]
    }
}

impl<T: Syntax + Clone + Debug + Send + Sync> List<T> for Vec<T> {
    fn items(&self) -> &[T] {
        self
    }
}

#[derive(Clone, Debug, Syntax)]
#[syntax("entry {entry}{globals:lines}{functions:paragraphs}")]
pub struct Program<S: Stage> {
    pub entry: Name,
    pub globals: Vec<Global>,
    pub functions: Vec<Function<S>>,
}

#[derive(Clone, Debug, Syntax)]
#[syntax("function {name}({parameters}){result? -> _} {{{slots:indented}{blocks:lines}\n}}")]
pub struct Function<S: Stage> {
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub result: Option<Type>,
    pub slots: Vec<Slot>,
    pub blocks: Vec<Block<S>>,
    pub temps: Temps,
    pub memo: Memo,
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
#[syntax("{temp}: {ty}")]
pub struct Parameter {
    pub temp: Temp,
    pub ty: Type,
}

#[derive(Clone, Debug, Syntax)]
#[syntax("{label}{parameters?(_)}:{code:indented}\n  {exit}")]
pub struct Block<S: Stage> {
    pub label: Name,
    pub parameters: S::Parameters,
    pub code: Vec<Inst>,
    pub exit: Exit<S>,
}

#[derive(Clone, Debug, Syntax)]
pub enum Inst {
    #[syntax("{dest}: {ty} = {value}")]
    Assign { dest: Temp, ty: Type, value: Value, loc: Loc },
    #[syntax("store {ty} {address} = {value}")]
    Store { ty: Type, address: Address, value: Operand, loc: Loc },
    /// Any result is dropped.
    #[syntax("{call:flat}")]
    Call { call: Call, loc: Loc },
    /// Stops the program with the fault, unless the comparison holds.
    #[syntax("check {holds} else {fault}")]
    Check { holds: Comparison, fault: Fault, loc: Loc },
}

/// The right side of an assignment.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Syntax)]
pub enum Value {
    #[syntax("{left} {op} {right}")]
    Binary { left: Operand, op: BinaryOp, right: Operand },
    #[syntax("{operand}")]
    Copy(Operand),
    #[syntax("{op} {operand}")]
    Unary { op: UnaryOp, operand: Operand },
    #[syntax("{conversion} {from} {operand}")]
    Convert { conversion: Conversion, from: Type, operand: Operand },
    /// An `i8`: one if the comparison holds, and zero if not.
    #[syntax("flag {comparison:flat}")]
    Flag(Comparison),
    /// One of two integers, picked without a jump.
    #[syntax("{choice:flat}")]
    Choose(Box<Choice>),
    #[syntax("load {address}")]
    Load(Address),
    #[syntax("{call:flat}")]
    Call(Call),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Syntax)]
pub enum Operand {
    #[syntax("{temp}")]
    Temp(Temp),
    /// Only as many low bits count as its type has.
    #[syntax("{value}")]
    Int(i64),
    #[syntax("{value}")]
    Float(Float),
    /// The address of a slot.
    #[syntax("slot:{name}")]
    Slot(Name),
    /// The address of a global.
    #[syntax("global:{name}")]
    Global(Name),
    /// The address of a function, all of whose parameters and whose result are `i64`.
    #[syntax("code:{name}")]
    Code(Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Syntax)]
#[syntax("[{base}{index? + _}{offset? + _}]")]
pub struct Address {
    pub base: Operand,
    pub index: Option<Scaled>,
    pub offset: i32,
}

/// An integer times 1, 2, 4 or 8. One narrower than `i64` counts as unsigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Syntax)]
#[syntax("{temp}*{scale}")]
pub struct Scaled {
    pub temp: Temp,
    pub scale: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Syntax)]
#[syntax("{ty} {left} {relation} {right}")]
pub struct Comparison {
    pub ty: Type,
    pub left: Operand,
    pub relation: Relation,
    pub right: Operand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Syntax)]
#[syntax("choose {comparison} then {then} else {otherwise}")]
pub struct Choice {
    pub comparison: Comparison,
    pub then: Operand,
    pub otherwise: Operand,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Syntax)]
#[syntax("call {callee}({arguments})")]
pub struct Call {
    pub callee: Callee,
    pub arguments: Vec<Operand>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Syntax)]
pub enum Callee {
    #[syntax("library:{routine}")]
    Library(Routine),
    #[syntax("{name}")]
    Function(Name),
    #[syntax("*{address}")]
    Indirect(Operand),
}

/// How a block ends.
#[derive(Clone, Debug, Syntax)]
pub enum Exit<S: Stage> {
    #[syntax("jump {target}")]
    Jump { target: Target<S>, loc: Loc },
    #[syntax("branch {comparison} then {then} else {otherwise}")]
    Branch { comparison: Comparison, then: Target<S>, otherwise: Target<S>, loc: Loc },
    #[syntax("return{value? _}")]
    Return { value: Option<Operand>, loc: Loc },
    #[syntax("fail {fault}")]
    Fail { fault: Fault, loc: Loc },
}

#[derive(Clone, Debug, Syntax)]
#[syntax("{label}{arguments?(_)}")]
pub struct Target<S: Stage> {
    pub label: Name,
    pub arguments: S::Arguments,
}

impl<S: Stage> From<Name> for Target<S> {
    fn from(label: Name) -> Self {
        Target { label, arguments: Default::default() }
    }
}

impl From<Operand> for Address {
    fn from(base: Operand) -> Address {
        Address { base, index: None, offset: 0 }
    }
}

impl Inst {
    pub fn loc(&self) -> Loc {
        let (Inst::Assign { loc, .. }
        | Inst::Store { loc, .. }
        | Inst::Call { loc, .. }
        | Inst::Check { loc, .. }) = self;
        *loc
    }
}

impl<S: Stage> Exit<S> {
    pub fn loc(&self) -> Loc {
        let (Exit::Jump { loc, .. }
        | Exit::Branch { loc, .. }
        | Exit::Return { loc, .. }
        | Exit::Fail { loc, .. }) = self;
        *loc
    }

    pub fn targets(&self) -> impl Iterator<Item = &Target<S>> {
        let targets = match self {
            Exit::Jump { target, .. } => [Some(target), None],
            Exit::Branch { then, otherwise, .. } => [Some(then), Some(otherwise)],
            Exit::Return { .. } | Exit::Fail { .. } => [None, None],
        };
        targets.into_iter().flatten()
    }
}

impl<S: Stage> FlowBlock for Block<S> {
    fn label(&self) -> Name {
        self.label
    }

    fn successors(&self) -> impl Iterator<Item = Name> {
        self.exit.targets().map(|target| target.label)
    }
}
