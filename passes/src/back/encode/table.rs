//! The opcode of each instruction, as the processor's manual lists it.
//!
//! Where several encodings would do, we take the shortest, and among those the one that GNU as takes.
//! A new mnemonic usually needs one row in [`form`], which names a family of instructions that share a
//! layout. The verifier has seen to it that the operands suit the mnemonic.

use dana_ir::assembly::Operand::{self, Immediate, Register};
use dana_ir::assembly::{Instruction, Mnemonic, Plain};
use dana_ir::x86::Size::{self, Byte, Dword, Qword, Word};
use dana_ir::x86::{Class, Real};

use super::form::{Form, opcode};

/// The prefixes that choose among the forms of a float instruction.
const SINGLE: u8 = 0xf3;
const DOUBLE: u8 = 0xf2;
const PACKED_DOUBLE: u8 = 0x66;

/// How to write any instruction but a jump to a label; `None` for one that we do not know.
pub fn form(Instruction { mnemonic, operands }: &Instruction) -> Option<Form> {
    use Plain::*;
    let plain = match (*mnemonic, &operands[..]) {
        (Mnemonic::Plain(plain), _) => plain,
        (Mnemonic::Set(condition), &[dest]) => return opcode(0x0f90 + condition as u16).rm(dest),
        (Mnemonic::Cmov(condition), &[dest, source]) => {
            return load(0x0f40 + condition as u16, dest, source);
        }
        _ => return None,
    };
    match (plain, &operands[..]) {
        (Mov, &[dest, source]) => mov(dest, source),
        (Movzx, &[dest, source]) => load(0x0fb6 + u16::from(width(source)? == Word), dest, source),
        (Movsx, &[dest, source]) if width(source)? < Dword => {
            load(0x0fbe + u16::from(width(source)? == Word), dest, source)
        }
        (Movsx | Movsxd, &[dest, source]) => load(0x63, dest, source),
        (Lea, &[dest, source]) => load(0x8d, dest, source),
        (Push, &[Register(real, _)]) => Some(opcode(0x50).plus(real, Qword)),
        (Push, &[Immediate(value)]) => {
            Some(with_constant(opcode(0x6a), opcode(0x68), value, Qword))
        }
        (Push, &[source]) => opcode(0xff).digit(6).rm(source),
        (Pop, &[Register(real, _)]) => Some(opcode(0x58).plus(real, Qword)),
        (Pop, &[dest]) => opcode(0x8f).digit(0).rm(dest),

        (Add, &[dest, source]) => arithmetic(0, dest, source),
        (Or, &[dest, source]) => arithmetic(1, dest, source),
        (And, &[dest, source]) => arithmetic(4, dest, source),
        (Sub, &[dest, source]) => arithmetic(5, dest, source),
        (Xor, &[dest, source]) => arithmetic(6, dest, source),
        (Cmp, &[dest, source]) => arithmetic(7, dest, source),
        (Test, &[left, right]) => test(left, right),
        (Shl, &[dest, count]) => shift(4, dest, count),
        (Shr, &[dest, count]) => shift(5, dest, count),
        (Sar, &[dest, count]) => shift(7, dest, count),
        (Not, &[operand]) => unary(2, operand),
        (Neg, &[operand]) => unary(3, operand),
        (Imul, &[operand]) => unary(5, operand),
        (Div, &[operand]) => unary(6, operand),
        (Idiv, &[operand]) => unary(7, operand),
        (Imul, &[dest @ source, Immediate(factor)] | &[dest, source, Immediate(factor)]) => {
            Some(with_constant(
                load(0x6b, dest, source)?,
                load(0x69, dest, source)?,
                factor,
                width(dest)?,
            ))
        }
        (Imul, &[dest, source]) => load(0x0faf, dest, source),
        (Cdq, []) => Some(opcode(0x99)),
        (Cqo, []) => Some(opcode(0x99).sized(Qword)),

        (Call, &[Operand::Symbol(target)]) => Some(opcode(0xe8).distance_to(target)),
        (Call, &[target]) => opcode(0xff).digit(2).rm(target),
        (Jmp, &[target]) => opcode(0xff).digit(4).rm(target),
        (Ret, []) => Some(opcode(0xc3)),
        (Ud2, []) => Some(opcode(0x0f0b)),

        (Movss, &[dest, source]) => float_move(opcode(0x0f10).prefix(SINGLE), dest, source),
        (Movsd, &[dest, source]) => float_move(opcode(0x0f10).prefix(DOUBLE), dest, source),
        (Movaps, &[dest, source]) => float_move(opcode(0x0f28), dest, source),
        (Movd, &[dest, source]) => move_bits(Dword, dest, source),
        (Movq, &[dest, source]) => move_bits(Qword, dest, source),
        (Sqrtss, &[dest, source]) => float(SINGLE, 0x0f51, dest, source),
        (Sqrtsd, &[dest, source]) => float(DOUBLE, 0x0f51, dest, source),
        (Addss, &[dest, source]) => float(SINGLE, 0x0f58, dest, source),
        (Addsd, &[dest, source]) => float(DOUBLE, 0x0f58, dest, source),
        (Mulss, &[dest, source]) => float(SINGLE, 0x0f59, dest, source),
        (Mulsd, &[dest, source]) => float(DOUBLE, 0x0f59, dest, source),
        (Cvtss2sd, &[dest, source]) => float(SINGLE, 0x0f5a, dest, source),
        (Cvtsd2ss, &[dest, source]) => float(DOUBLE, 0x0f5a, dest, source),
        (Subss, &[dest, source]) => float(SINGLE, 0x0f5c, dest, source),
        (Subsd, &[dest, source]) => float(DOUBLE, 0x0f5c, dest, source),
        (Divss, &[dest, source]) => float(SINGLE, 0x0f5e, dest, source),
        (Divsd, &[dest, source]) => float(DOUBLE, 0x0f5e, dest, source),
        (Ucomiss, &[dest, source]) => opcode(0x0f2e).reg(dest)?.rm(source),
        (Ucomisd, &[dest, source]) => float(PACKED_DOUBLE, 0x0f2e, dest, source),
        (Cvtsi2ss, &[dest, source]) => {
            Some(float(SINGLE, 0x0f2a, dest, source)?.sized(width(source)?))
        }
        (Cvtsi2sd, &[dest, source]) => {
            Some(float(DOUBLE, 0x0f2a, dest, source)?.sized(width(source)?))
        }
        (Cvttss2si, &[dest, source]) => Some(load(0x0f2c, dest, source)?.prefix(SINGLE)),
        (Cvttsd2si, &[dest, source]) => Some(load(0x0f2c, dest, source)?.prefix(DOUBLE)),
        _ => None,
    }
}

fn width(operand: Operand) -> Option<Size> {
    match operand {
        Register(_, size) if !is_float(operand) => Some(size),
        Operand::Memory(memory) => memory.size,
        _ => None,
    }
}

fn is_float(operand: Operand) -> bool {
    matches!(operand, Register(real, _) if real.class() == Class::Float)
}

/// The oldest instructions come in pairs: an opcode for bytes, and the next one for all wider operands.
fn paired(for_bytes: u16, size: Size) -> Form {
    opcode(for_bytes + u16::from(size != Byte)).sized(size)
}

/// Into a register, from a register or from memory.
fn load(code: u16, dest: Operand, source: Operand) -> Option<Form> {
    opcode(code).sized(width(dest)?).reg(dest)?.rm(source)
}

/// Either operand may be the one in memory, and bit 1 of the opcode says which.
fn either_way(code: u16, dest: Operand, source: Operand) -> Option<Form> {
    match source {
        Register(_, size) => paired(code, size).reg(source)?.rm(dest),
        _ => paired(code + 2, width(dest)?).reg(dest)?.rm(source),
    }
}

/// Whether one byte, with its sign extended, gives the constant at that width.
fn is_small(value: i64, size: Size) -> bool {
    let unused = 64 - 8 * size.bytes();
    i8::try_from(value << unused >> unused).is_ok()
}

fn with_constant(small: Form, large: Form, value: i64, size: Size) -> Form {
    if is_small(value, size) {
        small.constant(value, Byte)
    } else {
        large.constant(value, size.min(Dword))
    }
}

fn mov(dest: Operand, source: Operand) -> Option<Form> {
    match (dest, source) {
        (Register(real, size), Immediate(value))
            if size < Qword || i32::try_from(value).is_err() =>
        {
            Some(
                opcode(if size == Byte { 0xb0 } else { 0xb8 })
                    .sized(size)
                    .plus(real, size)
                    .constant(value, size),
            )
        }
        (_, Immediate(value)) => {
            paired(0xc6, width(dest)?).constant(value, width(dest)?.min(Dword)).rm(dest)
        }
        _ => either_way(0x88, dest, source),
    }
}

/// Eight operations share one layout, and a digit tells them apart.
fn arithmetic(digit: u8, dest: Operand, source: Operand) -> Option<Form> {
    let first_opcode = 8 * u16::from(digit);
    let Immediate(value) = source else { return either_way(first_opcode, dest, source) };
    let size = width(dest)?;
    match dest {
        _ if size != Byte && is_small(value, size) => {
            opcode(0x83).sized(size).digit(digit).constant(value, Byte).rm(dest)
        }
        Register(Real::Rax, _) => {
            Some(paired(first_opcode + 4, size).constant(value, size.min(Dword)))
        }
        _ => paired(0x80, size).digit(digit).constant(value, size.min(Dword)).rm(dest),
    }
}

fn test(left: Operand, right: Operand) -> Option<Form> {
    match (left, right) {
        (Register(Real::Rax, size), Immediate(value)) => {
            Some(paired(0xa8, size).constant(value, size.min(Dword)))
        }
        (_, Immediate(value)) => Some(unary(0, left)?.constant(value, width(left)?.min(Dword))),
        (_, Register(_, size)) => paired(0x84, size).reg(right)?.rm(left),
        _ => paired(0x84, width(left)?).reg(left)?.rm(right),
    }
}

fn shift(digit: u8, dest: Operand, count: Operand) -> Option<Form> {
    let form = match count {
        Immediate(1) => paired(0xd0, width(dest)?),
        Immediate(count) => paired(0xc0, width(dest)?).constant(count, Byte),
        Register(Real::Rcx, _) => paired(0xd2, width(dest)?),
        _ => return None,
    };
    form.digit(digit).rm(dest)
}

fn unary(digit: u8, operand: Operand) -> Option<Form> {
    paired(0xf6, width(operand)?).digit(digit).rm(operand)
}

fn float(prefix: u8, code: u16, dest: Operand, source: Operand) -> Option<Form> {
    opcode(code).prefix(prefix).reg(dest)?.rm(source)
}

/// The opcode that stores follows the one that loads.
fn float_move(load: Form, dest: Operand, source: Operand) -> Option<Form> {
    match (is_float(dest), is_float(source)) {
        (true, _) => load.reg(dest)?.rm(source),
        (false, true) => load.next_opcode().reg(source)?.rm(dest),
        (false, false) => None,
    }
}

fn move_bits(size: Size, dest: Operand, source: Operand) -> Option<Form> {
    let is_integer = |operand| matches!(operand, Register(..)) && !is_float(operand);
    match (is_float(dest), size == Dword || is_integer(dest) || is_integer(source)) {
        (true, true) => Some(float(PACKED_DOUBLE, 0x0f6e, dest, source)?.sized(size)),
        (false, true) => Some(float(PACKED_DOUBLE, 0x0f7e, source, dest)?.sized(size)),
        (true, false) => float(SINGLE, 0x0f7e, dest, source),
        (false, false) => float(PACKED_DOUBLE, 0x0fd6, source, dest),
    }
}
