//! Rules for sums and products.

use dana_ir::x86::BinaryOp::{Add, Imul, Lea};
use dana_ir::x86::{Base, Condition, FailIf, Memory, Scaled, Size};

use super::window::{Op, Operand, Window};

/// An overflow check has computed the result already.
///
/// ```text
/// mov %t, %a             mov %t, %a
/// add.32 %t, %b          add.32 %t, %b
/// fail-if.o overflow     fail-if.o overflow
/// mov %r, %a             mov %r, %t
/// add.32 %r, %b
/// ```
pub fn reuse_checked_result(window: &mut Window, next: Op) -> Option<Op> {
    let Op::Binary { op: op @ (Add | Imul), size, dest, source: right } = next else { return None };
    let TwoAddress { left, start } = TwoAddress::writing(dest, window);
    let [copy, trial, check] = window.code[..start].last_chunk()?;
    let Op::Move { dest: result, source: first } = copy.op else { return None };
    let Op::FailIf(_, FailIf { condition: Condition::O, .. }) = check.op else { return None };

    let has_tried = |one, other| first == one && trial.op == Op::binary(op, size, result, other);
    let is_same_operation = has_tried(left, right) || has_tried(right, left);
    if !is_same_operation || !window.has_mentions(result, 2) || right == dest {
        return None;
    }
    window.code.truncate(start);
    window.add_mention(result);
    Some(Op::copy(dest, result))
}

/// `lea` can add a register to the address that it takes.
///
/// ```text
/// lea.64 %p, [global:a]      lea.64 %p, [global:a + %i*1]
/// add.64 %p, %i
/// ```
pub fn add_to_address(window: &mut Window, next: Op) -> Option<Op> {
    let Op::Binary { op: Add, size: Size::Qword, dest, source } = next else { return None };
    let Operand::Reg(register) = source else { return None };
    let last = window.code.last()?.op;
    let Op::Binary { source: Operand::Memory(address), .. } = last else { return None };
    let takes_address = last == Op::binary(Lea, Size::Qword, dest, address);
    if !takes_address || address.index.is_some() || source == dest {
        return None;
    }
    window.code.pop();
    let index = Some(Scaled { register, scale: 1 });
    Some(Op::binary(Lea, Size::Qword, dest, Memory { index, ..address }))
}

/// `lea` can also scale one of two numbers as it adds them.
///
/// ```text
/// mov %t, %i             lea.32 %r, [%a + %i*4]
/// imul.32 %t, 4
/// mov %r, %a
/// add.32 %r, %t
/// ```
pub fn scale_and_add(window: &mut Window, next: Op) -> Option<Op> {
    let Op::Binary { op: Add, size, dest, source: right } = next else { return None };
    let TwoAddress { left, start } = TwoAddress::writing(dest, window);
    let [copy, multiply] = window.code[..start].last_chunk()?;
    let Op::Move { dest: product, source: Operand::Reg(register) } = copy.op else { return None };
    let Op::Binary { source: Operand::Imm(scale @ (2 | 4 | 8)), .. } = multiply.op else {
        return None;
    };
    let base = match (left, right) {
        (Operand::Reg(base), _) if right == product => base,
        (_, Operand::Reg(base)) if left == product => base,
        _ => return None,
    };

    let is_product = multiply.op == Op::binary(Imul, size, product, scale);
    let serves_only_the_sum = window.has_mentions(product, 3) && product != dest;
    // `lea` sets no flags, so an overflow check, whose result nothing reads, keeps its `add`.
    let is_overflow_check = window.has_mentions(dest, 2);
    if !is_product || !serves_only_the_sum || is_overflow_check || right == dest {
        return None;
    }
    window.code.truncate(start - 2);
    let index = Some(Scaled { register, scale: scale as u8 });
    Some(Op::binary(Lea, size, dest, Memory { base: Base::Reg(base), index, offset: 0 }))
}

/// `dest = left + right` is `mov dest, left` and then `add dest, right`, or just the `add` if
/// `left` is `dest`.
struct TwoAddress {
    left: Operand,
    /// Where in the window it starts: at the `mov`, or else at the end.
    start: usize,
}

impl TwoAddress {
    /// For the next instruction, which works in that register.
    fn writing(dest: Operand, window: &Window) -> TwoAddress {
        let end = window.code.len();
        match window.code.last().map(|inst| inst.op) {
            Some(Op::Move { dest: copy, source }) if copy == dest => {
                TwoAddress { left: source, start: end - 1 }
            }
            _ => TwoAddress { left: dest, start: end },
        }
    }
}
