//! The rules. One that treats the flags differently holds only where they are not live afterwards.

use dana_ir::x86::*;

/// One instruction that does the work of these two.
pub fn merge(first: Op<Final>, second: Op<Final>, flags_are_live: bool) -> Option<Op<Final>> {
    let Op::Move { dest, source } = first else { return None };
    match second {
        // `mov a, b` and then `mov b, a`: the copy back changes nothing.
        _ if second == Op::copy(source, dest) && !overwrites_its_source(first) => Some(first),
        // `mov a, b` and then `add a, c`: `lea a, [b + c]` adds without overwriting an operand.
        Op::Binary { op, size, dest: sum, source: addend }
            if sum == dest && addend != dest && size >= Size::Dword && !flags_are_live =>
        {
            Some(Op::binary(BinaryOp::Lea, size, dest, as_address(source, op, addend)?))
        }
        _ => None,
    }
}

/// After `mov rax, [rax]`, the same words `[rax]` mean another place.
fn overwrites_its_source(copy: Op<Final>) -> bool {
    let mut read = RegSet::default();
    let mut written = RegSet::default();
    copy.each_register(|Reg::Real(register), role| {
        if role.writes() { written.insert(register) } else { read.insert(register) }
    });
    !(read & written).is_empty()
}

/// The address that equals `left op right`, if x86 has one.
fn as_address(left: Operand<Final>, op: BinaryOp, right: Operand<Final>) -> Option<Memory<Final>> {
    let Operand::Reg(left) = left else { return None };
    let base = Base::Reg(left);
    match (op, right) {
        (BinaryOp::Add, Operand::Imm(value)) => Some(Memory::at(base, value.try_into().ok()?)),
        (BinaryOp::Sub, Operand::Imm(value)) => {
            Some(Memory::at(base, value.checked_neg()?.try_into().ok()?))
        }
        // `rsp` is the one register that cannot be an index.
        (BinaryOp::Add, Operand::Reg(register)) if register != Reg::Real(Real::Rsp) => {
            Some(Memory { base, index: Some(Scaled { register, scale: 1 }), offset: 0 })
        }
        _ => None,
    }
}

/// An instruction that does the same in fewer bytes or cycles.
pub fn shorten(op: Op<Final>, flags_are_live: bool) -> Option<Op<Final>> {
    let Op::Binary { op, size, dest: Operand::Reg(dest), source: Operand::Imm(value) } = op else {
        return None;
    };
    match (op, value) {
        (BinaryOp::Cmp, 0) => Some(Op::binary(BinaryOp::Test, size, dest, dest)),
        _ if size < Size::Dword => None,
        // Writing the low 32 bits of a register clears the rest.
        (BinaryOp::Mov, 0) if !flags_are_live => {
            Some(Op::binary(BinaryOp::Xor, Size::Dword, dest, dest))
        }
        (BinaryOp::Mov, 0..=0x7fff_ffff) => {
            Some(Op::binary(BinaryOp::Mov, Size::Dword, dest, value))
        }
        // x * 5 is x + x * 4.
        (BinaryOp::Imul, 3 | 5 | 9) if !flags_are_live => {
            let index = Scaled { register: dest, scale: value as u8 - 1 };
            let product = Memory { base: Base::Reg(dest), index: Some(index), offset: 0 };
            Some(Op::binary(BinaryOp::Lea, size, dest, product))
        }
        (BinaryOp::Imul, 2..) if value.count_ones() == 1 && !flags_are_live => {
            Some(Op::binary(BinaryOp::Shl, size, dest, i64::from(value.ilog2())))
        }
        _ => None,
    }
}

/// Whether it copies a register to itself.
pub fn does_nothing(op: Op<Final>) -> bool {
    matches!(op, Op::Move { dest, source } if dest == source)
}
