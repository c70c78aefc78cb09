//! What holds throughout the old function and the new.

use std::cell::Cell;

use super::sides::stack_argument;
use super::values::Holder;
use crate::common::temp::Temps;
use crate::x86::forms::*;
use crate::x86::opcodes::BinaryOp;
use crate::x86::registers::RegSet;
use crate::x86::stages::Live;

/// What is so throughout the two functions.
pub struct Facts<'a> {
    /// The old function's.
    pub temps: &'a Temps,
    /// Whether nothing can change a stack argument, so that loading one is like loading a constant.
    pub are_arguments_constant: bool,
    /// The real registers that have been seen in the place of virtual ones.
    pub handed_out: Cell<RegSet>,
}

impl Facts<'_> {
    pub fn of(old: &Function<Live>) -> Facts<'_> {
        let mut are_arguments_constant = true;
        for inst in old.blocks.iter().flat_map(|block| &block.code) {
            let is_address = matches!(inst.op, Op::Binary { op: BinaryOp::Lea, .. });
            inst.op.each_operand(|operand, role| {
                are_arguments_constant &=
                    stack_argument(operand).is_none() || !(role.writes() || is_address);
            });
        }
        Facts { temps: &old.temps, are_arguments_constant, handed_out: Cell::default() }
    }

    pub fn note(&self, old: Holder, new: Holder) {
        if let (Holder::Virtual(_), Holder::Real(real)) = (old, new) {
            self.handed_out.set(self.handed_out.get() | RegSet::of(&[real]));
        }
    }
}
