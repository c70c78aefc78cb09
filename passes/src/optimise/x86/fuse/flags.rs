//! Rules for comparisons, whose only result is the flags.

use dana_ir::x86::BinaryOp::{And, Cmp, Test};

use super::window::{Op, Operand, REACH, Window, clobbers, is_memory};

/// `test` is an `and` that keeps only the flags.
///
/// ```text
/// mov %t, %x             test.32 %x, 1
/// and.32 %t, 1
/// cmp.32 %t, 0
/// ```
pub fn test_mask(window: &mut Window, next: Op) -> Option<Op> {
    let Op::Binary { op: Cmp, size, dest, source: Operand::Imm(0) } = next else { return None };
    let [copy, and] = window.code.last_chunk()?;
    let Op::Move { dest: masked, source: value } = copy.op else { return None };
    let Op::Binary { source: mask, .. } = and.op else { return None };
    let is_masking = masked == dest && and.op == Op::binary(And, size, dest, mask);
    if !is_masking || is_memory(mask) || !window.has_mentions(dest, 3) {
        return None;
    }
    window.code.truncate(window.code.len() - 2);
    Some(Op::binary(Test, size, value, mask))
}

/// Whether the flags still hold its outcome. Several `cmov`s can go by one comparison.
pub fn is_redundant_comparison(window: &Window, next: Op) -> bool {
    if !matches!(next, Op::Binary { op: Cmp, .. }) {
        return false;
    }
    for earlier in window.code.iter().rev().take(REACH) {
        if earlier.op.writes_flags() || clobbers(earlier.op, next) {
            return earlier.op == next;
        }
    }
    false
}
