//! Families of instructions that share a layout, and differ only in an opcode or a digit.
//!
//! Each function picks the shortest encoding that its family has for those operands.

use dana_ir::assembly::Operand::{self, Immediate, Register};
use dana_ir::x86::Size::{self, Byte, Dword, Qword};
use dana_ir::x86::{Class, Real};

use super::form::{Form, opcode};

/// The prefixes that choose among the forms of a float instruction.
pub const SINGLE: u8 = 0xf3;
pub const DOUBLE: u8 = 0xf2;
pub const PACKED_DOUBLE: u8 = 0x66;

pub fn width(operand: Operand) -> Option<Size> {
    match operand {
        Register(_, size) if !is_float(operand) => Some(size),
        Operand::Memory(memory) => memory.size,
        _ => None,
    }
}

fn is_float(operand: Operand) -> bool {
    matches!(operand, Register(real, _) if real.class() == Class::Float)
}

/// The oldest instructions come in pairs: an opcode for bytes, and the next for wider operands.
fn paired(for_bytes: u16, size: Size) -> Form {
    opcode(for_bytes + u16::from(size != Byte)).sized(size)
}

/// Into a register, from a register or from memory.
pub fn load(code: u16, dest: Operand, source: Operand) -> Option<Form> {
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

pub fn with_constant(small: Form, large: Form, value: i64, size: Size) -> Form {
    if is_small(value, size) {
        small.constant(value, Byte)
    } else {
        large.constant(value, size.min(Dword))
    }
}

pub fn mov(dest: Operand, source: Operand) -> Option<Form> {
    match (dest, source) {
        (Register(real, size), Immediate(value))
            if size < Qword || i32::try_from(value).is_err() =>
        {
            let first_opcode = if size == Byte { 0xb0 } else { 0xb8 };
            Some(opcode(first_opcode).sized(size).plus(real, size).constant(value, size))
        }
        (_, Immediate(value)) => {
            paired(0xc6, width(dest)?).constant(value, width(dest)?.min(Dword)).rm(dest)
        }
        _ => either_way(0x88, dest, source),
    }
}

/// Eight operations share one layout, and a digit tells them apart.
pub fn arithmetic(digit: u8, dest: Operand, source: Operand) -> Option<Form> {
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

pub fn test(left: Operand, right: Operand) -> Option<Form> {
    match (left, right) {
        (Register(Real::Rax, size), Immediate(value)) => {
            Some(paired(0xa8, size).constant(value, size.min(Dword)))
        }
        (_, Immediate(value)) => Some(unary(0, left)?.constant(value, width(left)?.min(Dword))),
        (_, Register(_, size)) => paired(0x84, size).reg(right)?.rm(left),
        _ => paired(0x84, width(left)?).reg(left)?.rm(right),
    }
}

pub fn shift(digit: u8, dest: Operand, count: Operand) -> Option<Form> {
    let form = match count {
        Immediate(1) => paired(0xd0, width(dest)?),
        Immediate(count) => paired(0xc0, width(dest)?).constant(count, Byte),
        Register(Real::Rcx, _) => paired(0xd2, width(dest)?),
        _ => return None,
    };
    form.digit(digit).rm(dest)
}

pub fn unary(digit: u8, operand: Operand) -> Option<Form> {
    paired(0xf6, width(operand)?).digit(digit).rm(operand)
}

pub fn float(prefix: u8, code: u16, dest: Operand, source: Operand) -> Option<Form> {
    opcode(code).prefix(prefix).reg(dest)?.rm(source)
}

/// The opcode that stores follows the one that loads.
pub fn float_move(load: Form, dest: Operand, source: Operand) -> Option<Form> {
    match (is_float(dest), is_float(source)) {
        (true, _) => load.reg(dest)?.rm(source),
        (false, true) => load.next_opcode().reg(source)?.rm(dest),
        (false, false) => None,
    }
}

/// `movd` and `movq`, which copy bits into or out of a float register.
pub fn move_bits(size: Size, dest: Operand, source: Operand) -> Option<Form> {
    let is_integer = |operand| matches!(operand, Register(..)) && !is_float(operand);
    // 64 bits that stay out of the integer registers have encodings that need no REX.
    let is_general = size == Dword || is_integer(dest) || is_integer(source);
    match (is_float(dest), is_general) {
        (true, true) => Some(float(PACKED_DOUBLE, 0x0f6e, dest, source)?.sized(size)),
        (false, true) => Some(float(PACKED_DOUBLE, 0x0f7e, source, dest)?.sized(size)),
        (true, false) => float(SINGLE, 0x0f7e, dest, source),
        (false, false) => float(PACKED_DOUBLE, 0x0fd6, source, dest),
    }
}
