//! Which operands the processor accepts. The verifiers of x86 code and of assembly both ask here.

use smallvec::SmallVec;

use super::opcodes::{BinaryOp, Size, UnaryOp};
use super::registers::{Class, Real};
use crate::Routine;
use crate::common::scalar::Type;
use crate::framework::verify::{Verdict, ensure};

/// As much of an operand as matters here.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// The real register, if it has one yet.
    Register(Class, Option<Real>),
    Constant(i64),
    Memory,
}

/// What may stand in one position.
#[derive(Clone, Copy)]
struct Allowed {
    class: Class,
    memory: bool,
    constant: bool,
}

const INTEGER: Allowed = Allowed { class: Class::Integer, memory: false, constant: false };
const INTEGER_OR_MEMORY: Allowed = Allowed { memory: true, ..INTEGER };
const ANY_INTEGER: Allowed = Allowed { constant: true, ..INTEGER_OR_MEMORY };
const FLOAT: Allowed = Allowed { class: Class::Float, ..INTEGER };
const FLOAT_OR_MEMORY: Allowed = Allowed { memory: true, ..FLOAT };

const ALL_SIZES: &[Size] = &[Size::Byte, Size::Word, Size::Dword, Size::Qword];
const FROM_16: &[Size] = &[Size::Word, Size::Dword, Size::Qword];
const FROM_32: &[Size] = &[Size::Dword, Size::Qword];

pub fn binary(op: BinaryOp, size: Size, dest: Kind, source: Kind) -> Verdict {
    use BinaryOp::*;
    let is_float = |kind| matches!(kind, Kind::Register(Class::Float, _));
    let (sizes, first, second): (&[Size], _, _) = match op {
        Mov | Add | Sub | And | Or | Xor | Cmp | Test | Shl | Shr | Sar => {
            (ALL_SIZES, INTEGER_OR_MEMORY, ANY_INTEGER)
        }
        Movzx8 | Movsx8 | Lea => (FROM_16, INTEGER, INTEGER_OR_MEMORY),
        Movzx16 | Movsx16 => (FROM_32, INTEGER, INTEGER_OR_MEMORY),
        Movsx32 => (&[Size::Qword], INTEGER, INTEGER_OR_MEMORY),
        Imul => (FROM_16, INTEGER, ANY_INTEGER),
        Fmov => (FROM_32, FLOAT_OR_MEMORY, FLOAT_OR_MEMORY),
        Fadd | Fsub | Fmul | Fdiv | Fsqrt | Fcmp => (FROM_32, FLOAT, FLOAT_OR_MEMORY),
        Movq if is_float(dest) => (FROM_32, FLOAT, INTEGER_OR_MEMORY),
        Movq => (FROM_32, INTEGER_OR_MEMORY, FLOAT),
        Cvtsi2ss | Cvtsi2sd => (FROM_32, FLOAT, INTEGER_OR_MEMORY),
        Cvttss2si | Cvttsd2si => (FROM_32, INTEGER, FLOAT_OR_MEMORY),
        Cvtss2sd => (&[Size::Dword], FLOAT, FLOAT_OR_MEMORY),
        Cvtsd2ss => (&[Size::Qword], FLOAT, FLOAT_OR_MEMORY),
    };
    width(size, sizes)?;
    first.admits(dest, "the first operand")?;
    second.admits(source, "the second operand")?;
    ensure!(dest != Kind::Memory || source != Kind::Memory, "at most one operand may be in memory");
    match (op, source) {
        (Lea, _) => {
            ensure!(source == Kind::Memory, "`lea` takes an address, in brackets");
        }
        (Shl | Shr | Sar, _) => {
            let is_count =
                matches!(source, Kind::Constant(0..=255) | Kind::Register(_, Some(Real::Rcx)));
            ensure!(is_count, "a shift's count is `rcx`, or a constant from 0 to 255");
        }
        (Mov, Kind::Constant(_)) if size == Size::Qword && dest != Kind::Memory => {}
        _ => constant_fits(source, size)?,
    }
    Ok(())
}

pub fn unary(op: UnaryOp, size: Size, operand: Kind) -> Verdict {
    let (sizes, allowed): (&[Size], _) = match op {
        UnaryOp::Neg | UnaryOp::Not => (ALL_SIZES, INTEGER_OR_MEMORY),
        UnaryOp::Div | UnaryOp::Idiv => (FROM_32, INTEGER_OR_MEMORY),
        UnaryOp::Push => (&[Size::Qword], ANY_INTEGER),
        UnaryOp::Pop => (&[Size::Qword], INTEGER_OR_MEMORY),
    };
    width(size, sizes)?;
    allowed.admits(operand, "the operand")?;
    constant_fits(operand, size)
}

pub fn cdq(size: Size) -> Verdict {
    width(size, FROM_32)
}

pub fn cmov(size: Size, dest: Kind, source: Kind) -> Verdict {
    width(size, FROM_16)?;
    INTEGER.admits(dest, "the first operand")?;
    INTEGER_OR_MEMORY.admits(source, "the second operand")
}

/// For the destination of `set`, and the address in an indirect call.
pub fn integer_place(operand: Kind) -> Verdict {
    INTEGER_OR_MEMORY.admits(operand, "the operand")
}

pub fn address(base: Option<Kind>, index: Option<(Kind, u8)>) -> Verdict {
    if let Some(base) = base {
        INTEGER.admits(base, "the base of an address")?;
    }
    let Some((index, scale)) = index else { return Ok(()) };
    ensure!(matches!(scale, 1 | 2 | 4 | 8), "an index is scaled by 1, 2, 4 or 8");
    ensure!(index != Kind::Register(Class::Integer, Some(Real::Rsp)), "`rsp` cannot be an index");
    INTEGER.admits(index, "the index of an address")
}

/// The registers that carry a routine's arguments, in order. If it can fail, the last has the
/// source line.
pub fn routine_arguments(routine: Routine) -> SmallVec<[Real; 8]> {
    let mut integers = Class::Integer.arguments().iter();
    let mut floats = Class::Float.arguments().iter();
    let mut registers = SmallVec::new();
    for &scalar in routine.parameters() {
        let free = if Type::from(scalar).is_float() { &mut floats } else { &mut integers };
        registers.extend(free.next().copied());
    }
    if routine.can_fail() {
        registers.extend(integers.next().copied());
    }
    registers
}

pub fn routine_result(routine: Routine) -> Option<Real> {
    let class =
        if Type::from(routine.result()?).is_float() { Class::Float } else { Class::Integer };
    Some(class.result())
}

fn width(size: Size, sizes: &[Size]) -> Verdict {
    ensure!(sizes.contains(&size), "this instruction does not exist at a width of {size} bits");
    Ok(())
}

/// A constant is as wide as its operation, but at 64 bits it is 32 that are sign-extended.
fn constant_fits(operand: Kind, size: Size) -> Verdict {
    let Kind::Constant(value) = operand else { return Ok(()) };
    let bits = 8 * size.bytes().min(4);
    let end = if size == Size::Qword { 1 << 31 } else { 1 << bits };
    ensure!(
        (-1 << (bits - 1)..end).contains(&value),
        "the constant {value} does not fit in the {bits} bits that it has here"
    );
    Ok(())
}

impl Allowed {
    fn admits(self, operand: Kind, position: &str) -> Verdict {
        let is_allowed = match operand {
            Kind::Register(class, _) => class == self.class,
            Kind::Constant(_) => self.constant,
            Kind::Memory => self.memory,
        };
        let register =
            if self.class == Class::Float { "a float register" } else { "an integer register" };
        let others = match (self.memory, self.constant) {
            (true, true) => ", memory or a constant",
            (true, false) => " or memory",
            (false, _) => "",
        };
        ensure!(is_allowed, "{position} must be {register}{others}");
        Ok(())
    }
}
