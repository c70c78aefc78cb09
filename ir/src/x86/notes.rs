//! The notes that `liveness` and `regalloc` leave on functions and instructions.

use smallvec::SmallVec;

use super::registers::{Real, Virtual};
use crate::framework::syntax::Syntax;

/// The positions at which a virtual register holds a value that may still be needed.
#[derive(Clone, Debug, PartialEq, Eq, Syntax)]
#[syntax("{register:14} {ranges:words}")]
pub struct Interval {
    pub register: Virtual,
    /// Ours are in order, with a hole between each and the next. Others may touch or overlap.
    pub ranges: SmallVec<[Range; 2]>,
}

/// The instruction at an even position reads its operands there, and writes at the odd one after.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
#[syntax("[{from},{to})")]
pub struct Range {
    pub from: u32,
    pub to: u32,
}

/// Where an interval lives, piece by piece.
#[derive(Clone, Debug, Syntax)]
#[syntax("{register:14} {pieces}{fate?  (_)}")]
pub struct Placement {
    pub register: Virtual,
    pub pieces: Vec<Piece>,
    pub fate: Option<Fate>,
}

#[derive(Clone, Debug, Syntax)]
#[syntax("{ranges:words} in {register?}{is_spilled?memory}")]
pub struct Piece {
    pub ranges: SmallVec<[Range; 2]>,
    pub register: Option<Real>,
    pub is_spilled: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
pub enum Fate {
    /// It moves from one register to another.
    Split,
    /// It spends some of its life in memory.
    Spilled,
}

/// For people: which virtual registers an instruction works on, and why it was added, if it was.
#[derive(Clone, Debug, Syntax)]
#[syntax("{reason?_ }{registers}")]
pub struct Remark {
    pub reason: Option<Reason>,
    pub registers: SmallVec<[Virtual; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
pub enum Reason {
    Spill,
    Reload,
    Move,
}
