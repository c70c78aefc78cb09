//! The layout that all x86-64 instructions share. Only the opcode is always there.
//!
//! ```text
//! prefix   REX        opcode   ModRM        SIB                displacement   constant
//!          0100WRXB            mod reg rm   scale index base
//! ```
//!
//! ModRM names two operands: `reg` is a register, and `mod` with `rm` a register or an address. An
//! instruction with only one such operand has a *digit* in `reg` instead, as more of its opcode. Each
//! field has three bits. The fourth bit of a register's number goes in REX, beside W for 64-bit operands.

use dana_ir::assembly::{Memory, Operand, Symbol};
use dana_ir::machine::{Relocation, RelocationKind, Section};
use dana_ir::x86::{Real, Size};

const REX: u8 = 0x40;
const W: u8 = REX | 8;
const R: u8 = REX | 4;
const X: u8 = REX | 2;
const B: u8 = REX | 1;

/// In `rm`, the number of `rsp` means that a SIB byte follows. As an index, it means none.
const ESCAPE: u8 = 4;
/// With no displacement, the number of `rbp` means `rip` in `rm`, and no base in SIB.
const NO_BASE: u8 = 5;

/// The parts of one instruction.
#[derive(Clone, Copy, Default)]
pub struct Form {
    prefix: Option<u8>,
    /// Zero if it is not needed.
    rex: u8,
    /// One byte, or two of which the first is 0x0f.
    opcode: u16,
    reg: u8,
    rm: Rm,
    constant: i64,
    constant_bytes: u8,
}

#[derive(Clone, Copy, Default)]
enum Rm {
    #[default]
    None,
    Register(u8),
    Memory(Memory),
    /// No ModRM byte, but the distance to a symbol.
    Distance(Symbol),
}

pub fn opcode(opcode: u16) -> Form {
    Form { opcode, ..Form::default() }
}

impl Form {
    pub fn next_opcode(self) -> Form {
        Form { opcode: self.opcode + 1, ..self }
    }

    pub fn prefix(self, prefix: u8) -> Form {
        Form { prefix: Some(prefix), ..self }
    }

    /// Operands are 32 bits wide unless something says otherwise.
    pub fn sized(self, size: Size) -> Form {
        match size {
            Size::Word => self.prefix(0x66),
            Size::Qword => Form { rex: self.rex | W, ..self },
            _ => self,
        }
    }

    pub fn digit(self, digit: u8) -> Form {
        Form { reg: digit, ..self }
    }

    /// Adds the register's number to the opcode itself.
    pub fn plus(mut self, real: Real, size: Size) -> Form {
        self.opcode += u16::from(self.number(real, size, B));
        self
    }

    pub fn reg(mut self, operand: Operand) -> Option<Form> {
        let Operand::Register(real, size) = operand else { return None };
        self.reg = self.number(real, size, R);
        Some(self)
    }

    pub fn rm(mut self, operand: Operand) -> Option<Form> {
        self.rm = match operand {
            Operand::Register(real, size) => Rm::Register(self.number(real, size, B)),
            Operand::Memory(memory) => {
                let base = memory.base.map_or(0, |base| high_bit(base, B));
                self.rex |= base | memory.index.map_or(0, |(index, _)| high_bit(index, X));
                Rm::Memory(memory)
            }
            Operand::Symbol(symbol) => {
                Rm::Memory(Memory { symbol: Some(symbol), ..Memory::default() })
            }
            _ => return None,
        };
        Some(self)
    }

    pub fn distance_to(self, symbol: Symbol) -> Form {
        Form { rm: Rm::Distance(symbol), ..self }
    }

    pub fn constant(self, constant: i64, size: Size) -> Form {
        Form { constant, constant_bytes: size.bytes() as u8, ..self }
    }

    /// The low bits of the register's number. The high one goes in that bit of REX.
    fn number(&mut self, real: Real, size: Size, bit: u8) -> u8 {
        // Without any REX, the numbers of `spl`, `bpl`, `sil` and `dil` mean `ah`, `ch`, `dh` and `bh`.
        self.rex |=
            high_bit(real, bit) | if size == Size::Byte && real as u8 >= 4 { REX } else { 0 };
        low_bits(real)
    }

    pub fn write(&self, code: &mut Section) {
        let [escape, opcode] = self.opcode.to_be_bytes();
        for byte in [self.prefix.unwrap_or(0), self.rex, escape] {
            if byte != 0 {
                code.bytes.push(byte);
            }
        }
        code.bytes.push(opcode);
        match self.rm {
            Rm::None => {}
            Rm::Register(number) => code.bytes.push(fields(0b11, self.reg, number)),
            Rm::Memory(memory) => self.write_address(memory, code),
            Rm::Distance(symbol) => self.write_distance(symbol, 0, code),
        }
        if self.constant_bytes > 0 {
            code.bytes
                .extend_from_slice(&self.constant.to_le_bytes()[..self.constant_bytes.into()]);
        }
    }

    fn write_address(
        &self,
        Memory { symbol, base, index, offset, .. }: Memory,
        code: &mut Section,
    ) {
        if let (Some(symbol), None, None) = (symbol, base, index) {
            code.bytes.push(fields(0b00, self.reg, NO_BASE));
            return self.write_distance(symbol, offset, code);
        }
        let (mode, displacement_bytes) = match base.map(low_bits) {
            None => (0b00, 4),
            Some(_) if symbol.is_some() || i8::try_from(offset).is_err() => (0b10, 4),
            Some(base) if offset != 0 || base == NO_BASE => (0b01, 1),
            Some(_) => (0b00, 0),
        };
        match (base.map(low_bits), index) {
            (Some(base), None) if base != ESCAPE => code.bytes.push(fields(mode, self.reg, base)),
            (base, index) => {
                let (index, scale) =
                    index.map_or((ESCAPE, 1), |(index, scale)| (low_bits(index), scale));
                let sib = fields(scale.trailing_zeros() as u8, index, base.unwrap_or(NO_BASE));
                code.bytes.extend([fields(mode, self.reg, ESCAPE), sib]);
            }
        }
        match symbol {
            Some(symbol) => write_hole(RelocationKind::Absolute, symbol, offset, code),
            None => code.bytes.extend_from_slice(&offset.to_le_bytes()[..displacement_bytes]),
        }
    }

    /// The processor counts from the end of the instruction, and the linker from the start of the hole.
    fn write_distance(&self, symbol: Symbol, offset: i32, code: &mut Section) {
        let addend = offset.wrapping_sub(4 + i32::from(self.constant_bytes));
        write_hole(RelocationKind::Relative, symbol, addend, code);
    }
}

fn low_bits(real: Real) -> u8 {
    real as u8 & 7
}

fn high_bit(real: Real, bit: u8) -> u8 {
    if real as u8 & 8 == 0 { 0 } else { bit }
}

/// A ModRM byte or a SIB byte.
fn fields(two_bits: u8, three_bits: u8, last_three_bits: u8) -> u8 {
    two_bits << 6 | three_bits << 3 | last_three_bits
}

fn write_hole(kind: RelocationKind, symbol: Symbol, addend: i32, code: &mut Section) {
    code.relocations.push(Relocation { kind, offset: code.size(), symbol, addend });
    code.bytes.extend([0; 4]);
}
