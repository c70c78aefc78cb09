//! The instructions for an allocator's moves.

use dana_ir::stage::{Has, Note};
use dana_ir::x86::{Allocated, Inst, Op, Operand, Reason, Remark, Spill, Virtual};
use dana_ir::{Loc, Temps};
use smallvec::smallvec;

use super::parallel_move::sequence;
use crate::back::regalloc::common::allocation::Move;
use crate::back::regalloc::common::interval::Location;

/// Code that seems to make all the moves at once. A `mov` leaves the flags alone, so this can go
/// even between a comparison and its branch.
pub fn move_code(moves: Vec<Move>, temps: &Temps, loc: Loc) -> Vec<Inst<Allocated>> {
    let instruction = |Move { value, from, to }| {
        let reason = match (from, to) {
            (_, Location::SpillSlot) => Reason::Spill,
            (Location::SpillSlot, _) => Reason::Reload,
            _ => Reason::Move,
        };
        let remark = Remark { reason: Some(reason), registers: smallvec![value] };
        let op = Op::copy(operand(value, to, temps), operand(value, from, temps));
        Inst { remark: Note::new(Box::new(remark)), ..Inst::new(op, loc) }
    };
    sequence(moves).into_iter().map(instruction).collect()
}

/// A spill slot is named after its value. `frame` will find it a place on the stack.
pub fn operand(value: Virtual, location: Location, temps: &Temps) -> Operand<Allocated> {
    match location {
        Location::Register(register) => register.into(),
        Location::SpillSlot => Operand::Spill(Has, Spill { name: temps.name(value.temp) }),
    }
}
