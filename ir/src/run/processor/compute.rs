//! The instructions that compute, and what each does to the flags.

use std::cmp::Ordering;

use dana_runtime::Fault;

use super::flags::{self, Flags};
use super::integers::{Computed, Division, divide_signed, divide_unsigned, integer};
use super::operands::{Processor, signed};
use super::ops::Place;
use crate::common::scalar::{self, Conversion, Type};
use crate::run::arithmetic;
use crate::run::cell::Cell;
use crate::run::halt::{Step, signal};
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
                let left = self.read(dest, size)?;
                let right = self.read(source, size)?;
                let Computed { result, flags } = integer(op, size, left, right);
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
        let Computed { result, flags } =
            integer(BinaryOp::Imul, size, self.read(source, size)?, factor as u64);
        self.set_flags(flags);
        self.write(dest, size, result)
    }

    pub fn unary(&mut self, op: UnaryOp, size: Size, operand: Place) -> Step {
        let result = match op {
            UnaryOp::Neg => {
                let Computed { result, flags } =
                    integer(BinaryOp::Sub, size, 0, self.read(operand, size)?);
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
        let high = self.read(RDX, size)?;
        let low = self.read(RAX, size)?;
        let divisor = self.read(divisor, size)?;
        let bits = 8 * size.bytes();
        let division = if is_signed {
            let dividend = i128::from(signed(high, size)) << bits | i128::from(low);
            divide_signed(dividend, signed(divisor, size).into(), size)
        } else {
            divide_unsigned(u128::from(high) << bits | u128::from(low), divisor.into(), size)
        };
        let Division { quotient, remainder } =
            division.ok_or_else(|| signal(Fault::ZeroDivisor))?;
        self.set_flags(Flags::UNDEFINED);
        self.write(RAX, size, quotient)?;
        self.write(RDX, size, remainder)
    }

    fn float_arithmetic(&mut self, op: BinaryOp, size: Size, dest: Place, source: Place) -> Step {
        let ty = float_type(size);
        let left = self.read(dest, size)?;
        let right = self.read(source, size)?;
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
                let value = self.read(source, size)?;
                let root = arithmetic::unary(scalar::UnaryOp::Sqrt, float_type(size), value);
                return self.write(dest, size, root);
            }
        };
        let value = self.read(source, from.into())?;
        self.write(dest, to.into(), arithmetic::convert(conversion, from, to, value))
    }
}

fn float_type(size: Size) -> Type {
    if size == Size::Dword { Type::F32 } else { Type::F64 }
}
