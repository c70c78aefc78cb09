//! The ModRM byte and what follows it, which together spell a register or an address.
//!
//! ```text
//! mod   rm names
//! 00    [base]
//! 01    [base + a displacement of one byte]
//! 10    [base + a displacement of four bytes]
//! 11    a register
//! ```

use dana_ir::assembly::{Memory, Symbol};
use dana_ir::machine::{Relocation, RelocationKind, Section};
use dana_ir::x86::Real;

/// In `rm`, the number of `rsp` means that a SIB byte follows. As an index, it means none.
const ESCAPE: u8 = 4;
/// With no displacement, the number of `rbp` means `rip` in `rm`, and no base in SIB.
const NO_BASE: u8 = 5;

pub fn write_registers(reg: u8, rm: u8, code: &mut Section) {
    code.bytes.push(fields(0b11, reg, rm));
}

/// `bytes_after` is the size of the constant that will end the instruction, if there is one.
pub fn write_address(reg: u8, memory: Memory, bytes_after: u8, code: &mut Section) {
    let Memory { symbol, base, index, offset, .. } = memory;
    if let (Some(symbol), None, None) = (symbol, base, index) {
        code.bytes.push(fields(0b00, reg, NO_BASE));
        write_distance(symbol, offset, bytes_after, code);
        return;
    }

    let base = base.map(low_bits);
    let (mode, displacement_bytes) = match base {
        None => (0b00, 4),
        Some(_) if symbol.is_some() || i8::try_from(offset).is_err() => (0b10, 4),
        Some(base) if offset != 0 || base == NO_BASE => (0b01, 1),
        Some(_) => (0b00, 0),
    };
    match base {
        Some(base) if base != ESCAPE && index.is_none() => code.bytes.push(fields(mode, reg, base)),
        _ => code.bytes.extend([fields(mode, reg, ESCAPE), sib(base, index)]),
    }
    match symbol {
        Some(symbol) => write_hole(RelocationKind::Absolute, symbol, offset, code),
        None => code.bytes.extend_from_slice(&offset.to_le_bytes()[..displacement_bytes]),
    }
}

/// The byte for `base + index * scale`. It holds the scale as a power of two.
fn sib(base: Option<u8>, index: Option<(Real, u8)>) -> u8 {
    let base = base.unwrap_or(NO_BASE);
    match index {
        Some((index, scale)) => fields(scale.trailing_zeros() as u8, low_bits(index), base),
        None => fields(0, ESCAPE, base),
    }
}

/// The processor counts from the end of the instruction, and the linker from the start of the hole.
pub fn write_distance(symbol: Symbol, offset: i32, bytes_after: u8, code: &mut Section) {
    let addend = offset.wrapping_sub(4 + i32::from(bytes_after));
    write_hole(RelocationKind::Relative, symbol, addend, code);
}

pub fn low_bits(real: Real) -> u8 {
    real as u8 & 7
}

/// A ModRM byte or a SIB byte.
fn fields(two_bits: u8, three_bits: u8, last_three_bits: u8) -> u8 {
    two_bits << 6 | three_bits << 3 | last_three_bits
}

fn write_hole(kind: RelocationKind, symbol: Symbol, addend: i32, code: &mut Section) {
    code.relocations.push(Relocation { kind, offset: code.size(), symbol, addend });
    code.bytes.extend([0; 4]);
}
