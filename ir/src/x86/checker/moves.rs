//! Runs moves and loads of constants, which an allocator is free to add and drop.

use super::pair::Pair;
use super::sides::{Side, object, stack_argument};
use super::values::{Holder, Value};
use crate::x86::forms::*;
use crate::x86::opcodes::{BinaryOp, Size};
use crate::x86::stages::Stage;
use crate::x86::verify::is_zeroing;

impl Pair<'_> {
    /// Runs a move or the loading of a constant, which needs no partner, and tells whether it was
    /// one.
    pub fn run_if_free<S: Side>(&mut self, op: &Op<S>) -> bool {
        let Some(holder) = destination(op) else { return false };
        let Some(value) = self.moved_value(op) else { return false };
        self.state.set(holder, value);
        self.flags_agree &= !op.writes_flags();
        true
    }

    /// The value that the instruction copies or loads, if that is all that it does.
    fn moved_value<S: Side>(&self, op: &Op<S>) -> Option<Value> {
        let held = |source| S::holder(source).map(|holder| self.state.get(holder));
        match *op {
            Op::Move { source, .. } => held(source),
            Op::Binary { .. } if is_zeroing(op) => Some(Value::number(0, Size::Qword)),
            Op::Binary { dest: Operand::Spill(..), size, .. } if size != Size::Qword => None,
            Op::Binary { op: BinaryOp::Mov, size, source: Operand::Imm(value), .. } => {
                Some(Value::number(value, size))
            }
            Op::Binary { op, size, source, .. } if self.loads_argument(op, size, source) => {
                stack_argument(source).map(|offset| Value::Argument { offset, op, size })
            }
            Op::Binary {
                op: BinaryOp::Mov | BinaryOp::Fmov, size: Size::Qword, source, ..
            } => held(source),
            Op::Binary {
                op: BinaryOp::Lea,
                size: Size::Qword,
                source: Operand::Memory(memory),
                ..
            } if memory.index.is_none() => {
                Some(Value::Address(object(memory.base)?, memory.offset))
            }
            _ => None,
        }
    }

    /// A load of less than 32 bits would leave the rest of the register as it was.
    fn loads_argument<S: Stage>(&self, op: BinaryOp, size: Size, source: Operand<S>) -> bool {
        let is_load =
            matches!(op, BinaryOp::Mov | BinaryOp::Fmov | BinaryOp::Movzx8 | BinaryOp::Movzx16);
        is_load
            && size >= Size::Dword
            && stack_argument(source).is_some()
            && self.facts.are_arguments_constant
    }
}

fn destination<S: Side>(op: &Op<S>) -> Option<Holder> {
    match *op {
        Op::Move { dest, .. } | Op::Binary { dest, .. } => S::holder(dest),
        _ => None,
    }
}
