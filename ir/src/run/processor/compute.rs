//! The instructions that compute, and what each does to the flags.

use std::cmp::Ordering;

use dana_runtime::Fault;

use super::flags::{self, Flags};
use super::operands::{Processor, signed, spare, unsigned};
use super::ops::Place;
use crate::common::scalar::{self, Conversion, Type};
use crate::run::arithmetic;
use crate::run::halt::{Step, signal};
use crate::run::image::Cell;
use crate::x86::{BinaryOp, Real, Size, UnaryOp};

const RAX: Place = Place::Cell(Cell::real(Real::Rax));
const RDX: Place = Place::Cell(Cell::real(Real::Rdx));

impl Processor<'_, '_> {
    #[inline(always)]
    pub fn binary(&mut self, op: BinaryOp, size: Size, dest: Place, source: Place) -> Step {
        use BinaryOp::*;
        let value = match op {
            Mov | Fmov | Movq => self.read(source, size)?,
            Movzx8 => self.read(source, Size::Byte)?,
            Movzx16 => self.read(source, Size::Word)?,
            Movsx8 => signed(self.read(source, Size::Byte)?, Size::Byte) as u64,
            Movsx16 => signed(self.read(source, Size::Word)?, Size::Word) as u64,
            Movsx32 => signed(self.read(source, Size::Dword)?, Size::Dword) as u64,
            Lea => match source {
                Place::Memory(address) => self.locate(address)?,
                Place::Cell(_) => unreachable!("the verifier has seen that `lea` has an address"),
            },
            Add | Sub | Cmp | And | Test | Or | Xor | Imul | Shl | Shr | Sar => {
                let (left, right) = (self.read(dest, size)?, self.read(source, size)?);
                let (result, flags) = integer(op, size, left, right);
                self.set_flags(flags);
                return if matches!(op, Cmp | Test) {
                    Ok(())
                } else {
                    self.write(dest, size, result)
                };
            }
            Fadd | Fsub | Fmul | Fdiv | Fcmp => {
                return self.float_arithmetic(op, size, dest, source);
            }
            Fsqrt | Cvtsi2ss | Cvtsi2sd | Cvttss2si | Cvttsd2si | Cvtss2sd | Cvtsd2ss => {
                return self.float_conversion(op, size, dest, source);
            }
        };
        self.overwrite(dest, size, value)
    }

    pub fn multiply(&mut self, size: Size, dest: Place, source: Place, factor: i32) -> Step {
        let (result, flags) =
            integer(BinaryOp::Imul, size, self.read(source, size)?, factor as u64);
        self.set_flags(flags);
        self.write(dest, size, result)
    }

    pub fn unary(&mut self, op: UnaryOp, size: Size, operand: Place) -> Step {
        let result = match op {
            UnaryOp::Neg => {
                let (result, flags) = integer(BinaryOp::Sub, size, 0, self.read(operand, size)?);
                self.set_flags(flags);
                result
            }
            UnaryOp::Not => !self.read(operand, size)?,
            UnaryOp::Div | UnaryOp::Idiv => return self.divide(op == UnaryOp::Idiv, size, operand),
            UnaryOp::Push => {
                return self.read_any(operand, size).and_then(|value| self.push(value));
            }
            UnaryOp::Pop => self.pop()?,
        };
        self.write(operand, size, result)
    }

    pub fn cdq(&mut self, size: Size) -> Step {
        let sign = signed(self.read(RAX, size)?, size) >> 63;
        self.write(RDX, size, sign as u64)
    }

    fn divide(&mut self, is_signed: bool, size: Size, divisor: Place) -> Step {
        let (high, low, divisor) =
            (self.read(RDX, size)?, self.read(RAX, size)?, self.read(divisor, size)?);
        let bits = 8 * size.bytes();
        let results = if is_signed {
            let dividend = i128::from(signed(high, size)) << bits | i128::from(low);
            let divisor = i128::from(signed(divisor, size));
            let quotient = dividend
                .checked_div(divisor)
                .filter(|&it| i128::from(signed(it as u64, size)) == it);
            quotient.map(|quotient| (quotient as u64, (dividend - quotient * divisor) as u64))
        } else {
            let (dividend, divisor) =
                (u128::from(high) << bits | u128::from(low), u128::from(divisor));
            let quotient = dividend.checked_div(divisor).filter(|quotient| quotient >> bits == 0);
            quotient.map(|quotient| (quotient as u64, (dividend - quotient * divisor) as u64))
        };
        let (quotient, remainder) = results.ok_or_else(|| signal(Fault::ZeroDivisor))?;
        self.set_flags(Flags::UNDEFINED);
        self.write(RAX, size, quotient)?;
        self.write(RDX, size, remainder)
    }

    fn float_arithmetic(&mut self, op: BinaryOp, size: Size, dest: Place, source: Place) -> Step {
        let (ty, left, right) =
            (float_type(size), self.read(dest, size)?, self.read(source, size)?);
        let op = match op {
            BinaryOp::Fadd => scalar::BinaryOp::Add,
            BinaryOp::Fsub => scalar::BinaryOp::Sub,
            BinaryOp::Fmul => scalar::BinaryOp::Mul,
            BinaryOp::Fdiv => scalar::BinaryOp::Div,
            _ => {
                let order =
                    arithmetic::to_float(ty, left).partial_cmp(&arithmetic::to_float(ty, right));
                self.set_flags(Flags::new(match order {
                    Some(Ordering::Less) => flags::CARRY,
                    Some(Ordering::Equal) => flags::ZERO,
                    Some(Ordering::Greater) => 0,
                    None => flags::CARRY | flags::ZERO | flags::PARITY,
                }));
                return Ok(());
            }
        };
        self.write(dest, size, arithmetic::float_binary(op, ty, left, right))
    }

    fn float_conversion(&mut self, op: BinaryOp, size: Size, dest: Place, source: Place) -> Step {
        let integer = if size == Size::Dword { Type::I32 } else { Type::I64 };
        let (conversion, from, to) = match op {
            BinaryOp::Cvtsi2ss => (Conversion::ToFloat, integer, Type::F32),
            BinaryOp::Cvtsi2sd => (Conversion::ToFloat, integer, Type::F64),
            BinaryOp::Cvttss2si => (Conversion::ToInt, Type::F32, integer),
            BinaryOp::Cvttsd2si => (Conversion::ToInt, Type::F64, integer),
            BinaryOp::Cvtss2sd => (Conversion::ToFloat, Type::F32, Type::F64),
            BinaryOp::Cvtsd2ss => (Conversion::ToFloat, Type::F64, Type::F32),
            _ => {
                let root = arithmetic::unary(
                    scalar::UnaryOp::Sqrt,
                    float_type(size),
                    self.read(source, size)?,
                );
                return self.write(dest, size, root);
            }
        };
        let value = self.read(source, from.into())?;
        self.write(dest, to.into(), arithmetic::convert(conversion, from, to, value))
    }
}

/// With the operands moved to the top of a word, the host's carry and overflow are those of any width.
#[inline(always)]
fn integer(op: BinaryOp, size: Size, left: u64, right: u64) -> (u64, Flags) {
    let spare = spare(size);
    let (high_left, high_right) = (left << spare, right << spare);
    let (result, carry, overflow) = match op {
        BinaryOp::Add => {
            let overflow = (high_left as i64).checked_add(high_right as i64).is_none();
            (left.wrapping_add(right), high_left.checked_add(high_right).is_none(), overflow)
        }
        BinaryOp::Sub | BinaryOp::Cmp => {
            let overflow = (high_left as i64).checked_sub(high_right as i64).is_none();
            (left.wrapping_sub(right), high_left < high_right, overflow)
        }
        BinaryOp::And | BinaryOp::Test => (left & right, false, false),
        BinaryOp::Or => (left | right, false, false),
        BinaryOp::Xor => (left ^ right, false, false),
        BinaryOp::Imul => {
            let overflow = (high_left as i64).checked_mul(signed(right, size)).is_none();
            return (
                left.wrapping_mul(right),
                Flags::of(0, 0, overflow, overflow).only(flags::CARRY | flags::OVERFLOW),
            );
        }
        _ => {
            return shift(op, size, left, right as u32 & if size == Size::Qword { 63 } else { 31 });
        }
    };
    (result, Flags::of(result, spare, carry, overflow))
}

/// The processor sets no flags for a count of zero, so code cannot rely on them there.
#[inline(always)]
fn shift(op: BinaryOp, size: Size, value: u64, count: u32) -> (u64, Flags) {
    let by = |count: u32| match op {
        BinaryOp::Shl => value << count,
        BinaryOp::Shr => value >> count,
        _ => unsigned((signed(value, size) >> count) as u64, size),
    };
    let Some(almost) = count.checked_sub(1).map(by) else { return (value, Flags::UNDEFINED) };
    let carry = if op == BinaryOp::Shl { signed(almost, size) < 0 } else { almost & 1 != 0 };
    (by(count), Flags::of(by(count), spare(size), carry, false).only(flags::ALL & !flags::OVERFLOW))
}

fn float_type(size: Size) -> Type {
    if size == Size::Dword { Type::F32 } else { Type::F64 }
}
