//! The forms of x86 code: functions, blocks, instructions, operands, and last the two traversals.
//!
//! A `#[gate]` marks the forms that only some stages have; [`crate::stage`] explains how.

use std::num::NonZeroU32;

use dana_runtime::{Fault, Routine};

use super::notes::{Interval, Placement, Remark};
use super::opcodes::{BinaryOp, Condition, Size, UnaryOp};
use super::registers::{Real, RegSet, Virtual};
use super::stages::Stage;
use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::common::scalar::{Global, Slot};
use crate::common::temp::Temps;
use crate::framework::stage::{Note, Walk, traversals};
use crate::framework::syntax::Syntax;

#[derive(Clone, Debug, Syntax)]
#[syntax("entry {entry}{globals:lines}{functions:paragraphs}")]
pub struct Program<S: Stage> {
    pub entry: Name,
    pub globals: Vec<Global>,
    pub functions: Vec<Function<S>>,
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax(
    "function {name}({parameters}) {{{slots:indented?}\
     {intervals:indented?\nintervals_}{allocation:indented?\nallocation_}{blocks:lines}\n}}"
)]
pub struct Function<S: Stage> {
    pub name: Name,
    /// The registers that hold arguments on entry.
    pub parameters: RegSet,
    pub slots: Note<S::Slots, Vec<Slot>>,
    /// Ours come in the order in which they start, but any order verifies.
    pub intervals: Note<S::Liveness, Vec<Interval>>,
    /// For people: no later pass needs it, and an allocator may leave it out.
    pub allocation: Note<S::Spills, Vec<Placement>>,
    /// It starts in the first, which nothing jumps to.
    pub blocks: Vec<Block<S>>,
    pub temps: Temps,
    pub loc: Loc,
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax(
    "{label}:{loop_depth?  loop-depth _}{live_in?  live-in(_)}\
     {code:indented}\n  {position:5?}{exit}"
)]
#[hook(block)]
pub struct Block<S: Stage> {
    pub label: Name,
    /// How many loops it is in.
    pub loop_depth: Note<S::Liveness, u32>,
    pub live_in: Note<S::Liveness, Vec<Virtual>>,
    pub code: Vec<Inst<S>>,
    /// The position of the exit.
    pub position: Note<S::Positions, NonZeroU32>,
    pub exit: Exit<S>,
}

#[derive(Clone, Debug, Syntax, Walk)]
#[syntax("{position:5?}{op:flat}{remark?\t; _}")]
#[hook(inst)]
pub struct Inst<S: Stage> {
    /// 2, 4, 6 and so on through the function. Moves that the allocator adds have none.
    pub position: Note<S::Positions, NonZeroU32>,
    pub op: Op<S>,
    pub remark: Note<S::Spills, Box<Remark>>,
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax, Walk)]
pub enum Op<S: Stage> {
    #[syntax("{op}.{size} {dest}, {source}")]
    Binary { op: BinaryOp, size: Size, dest: Operand<S>, source: Operand<S> },
    /// Copies 64 bits between two registers of one class, or a register and its place on the stack.
    #[syntax("mov {dest}, {source}")]
    Move { dest: Operand<S>, source: Operand<S> },
    #[syntax("{op}.{size} {operand}")]
    Unary { op: UnaryOp, size: Size, operand: Operand<S> },
    /// Fills `rdx` with the sign of `rax`.
    #[syntax("cdq.{size}")]
    Cdq { size: Size },
    /// Writes the answer, zero or one, to the low byte of the register. The rest of it is junk.
    #[syntax("set.{condition} {dest}")]
    Set { condition: Condition, dest: Reg<S> },
    #[syntax("cmov.{condition}.{size} {dest}, {source}")]
    Cmov { condition: Condition, size: Size, dest: Reg<S>, source: Operand<S> },
    /// Reads the argument registers, and clobbers every caller-saved register but the result.
    #[syntax("call {callee}({arguments}){result? -> _}")]
    Call { callee: Callee<S>, arguments: RegSet, result: Option<Real> },
    #[syntax("{check:flat}")]
    FailIf(#[gate] S::Faults, FailIf),
    #[syntax("{jump:flat}")]
    JumpIf(#[gate] S::SideExits, JumpIf),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
#[syntax("fail-if.{condition} {fault}")]
pub struct FailIf {
    pub condition: Condition,
    pub fault: Fault,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
#[syntax("j.{condition} {label}")]
pub struct JumpIf {
    pub condition: Condition,
    pub label: Name,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax, Walk)]
pub enum Callee<S: Stage> {
    #[syntax("library:{routine}")]
    Library(Routine),
    #[syntax("{name}")]
    Function(Name),
    #[syntax("*{address}")]
    Indirect(Reg<S>),
}

/// How a block ends.
#[derive(Clone, Copy, Debug, Syntax, Walk)]
pub enum Exit<S: Stage> {
    #[syntax("jmp {label}")]
    Jump { label: Name, loc: Loc },
    #[syntax("branch.{condition} {then} else {otherwise}")]
    Branch { condition: Condition, then: Name, otherwise: Name, loc: Loc },
    #[syntax("ret{result? _}")]
    Return { result: Option<Real>, loc: Loc },
    #[syntax("fail {fault}")]
    Fail(#[gate] S::Faults, Fault, Loc),
    /// After a call that does not return.
    #[syntax("unreachable")]
    Unreachable { loc: Loc },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax, Walk)]
#[hook(operand)]
pub enum Operand<S: Stage> {
    #[syntax("{register}")]
    Reg(Reg<S>),
    /// Fits in 32 signed bits, unless it is the source of a `mov` to a register.
    #[syntax("{value}")]
    Imm(i64),
    #[syntax("{spill:flat}")]
    Spill(#[gate] S::Spills, Spill),
    #[syntax("{memory:flat}")]
    Memory(Memory<S>),
}

/// Eight bytes of stack for a value that has no register. Naming one is enough to have it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Syntax)]
#[syntax("[spill:{name}]")]
pub struct Spill {
    pub name: Name,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax, Walk)]
#[syntax("[{base}{index? + _}{offset? + _}]")]
#[hook(memory)]
pub struct Memory<S: Stage> {
    pub base: Base<S>,
    pub index: Option<Scaled<S>>,
    pub offset: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax, Walk)]
pub enum Base<S: Stage> {
    #[syntax("{register}")]
    Reg(Reg<S>),
    #[syntax("global:{name}")]
    Global(Name),
    #[syntax("code:{name}")]
    Code(Name),
    #[syntax("{area}")]
    Stack(#[gate] S::Slots, StackArea),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
pub enum StackArea {
    #[syntax("slot:{name}")]
    Slot(Name),
    /// The arguments that the caller left on the stack.
    Incoming,
    /// Where stack arguments go for the next call.
    Outgoing,
}

/// A register times 1, 2, 4 or 8.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax, Walk)]
#[syntax("{register}*{scale}")]
pub struct Scaled<S: Stage> {
    pub register: Reg<S>,
    pub scale: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Walk)]
pub enum Reg<S: Stage> {
    Real(Real),
    Virtual(#[gate] S::Virtuals, Virtual),
}

traversals! {
    hooks { block: Block, inst: Inst, operand: Operand, memory: Memory }
    gates {
        Virtuals: Virtual => Reg<B>,
        Spills: Spill => Operand<B>,
        Slots: StackArea => Base<B>,
        Faults: FailIf => Op<B>,
        Faults: (Fault, Loc) => Exit<B>,
        SideExits: JumpIf => Op<B>,
    }

    /// Turns x86 code of stage `A` into code of stage `B`.
    ///
    /// Implement [`Lower`](crate::stage::Lower) for each form that `B` lacks, and override the
    /// methods for any other nodes that change. The supertraits only serve to demand those
    /// implementations.
    pub trait Rewrite {}

    /// Looks at x86 code without changing it. Override the methods for the nodes of interest.
    pub trait Visit {}
}
