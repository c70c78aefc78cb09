//! The checks on an operation that need no knowledge of values.

use crate::framework::verify::{Verdict, ensure};
use crate::x86::forms::*;
use crate::x86::opcodes::{BinaryOp, Size};
use crate::x86::roles::Role;
use crate::x86::stages::{Allocated, Live};

/// If the two differ only in their operands, gives how many bits of those they may read.
pub fn same_operation(old: &Op<Live>, new: &Op<Allocated>) -> Option<Size> {
    let is_same = match (*old, *new) {
        (Op::Binary { op, size, .. }, Op::Binary { op: new_op, size: new_size, .. }) => {
            if op != new_op || size != new_size {
                return None;
            }
            return Some(if op == BinaryOp::Cvttsd2si { Size::Qword } else { size });
        }
        (Op::Unary { op, size, .. }, Op::Unary { op: new_op, size: new_size, .. }) => {
            (op, size) == (new_op, new_size)
        }
        (Op::Cdq { size }, Op::Cdq { size: new_size }) => size == new_size,
        (Op::Set { condition, .. }, Op::Set { condition: new_condition, .. }) => {
            condition == new_condition
        }
        (
            Op::Cmov { condition, size, .. },
            Op::Cmov { condition: new_condition, size: new_size, .. },
        ) => (condition, size) == (new_condition, new_size),
        (
            Op::Call { callee, arguments, result },
            Op::Call { callee: new_callee, arguments: new_arguments, result: new_result },
        ) => {
            let is_same_callee = match (callee, new_callee) {
                (Callee::Library(old), Callee::Library(new)) => old == new,
                (Callee::Function(old), Callee::Function(new)) => old == new,
                (old, new) => matches!((old, new), (Callee::Indirect(_), Callee::Indirect(_))),
            };
            is_same_callee && (arguments, result) == (new_arguments, new_result)
        }
        (Op::FailIf(_, old), Op::FailIf(_, new)) => old == new,
        _ => false,
    };
    if is_same { Some(Size::Qword) } else { None }
}

/// A narrow write to a register clears the bits above it, but one to memory leaves what was there.
pub fn fills_spill_slot(op: &Op<Allocated>) -> Verdict {
    if let Op::Binary { op, size, dest: Operand::Spill(..), .. } = *op {
        ensure!(
            size == Size::Qword || op.role() != Role::Write,
            "writing {size} bits leaves junk in the rest of the spill slot, which a reload \
             would bring back; write a register, and then `mov` all of it to the slot"
        );
    }
    Ok(())
}
