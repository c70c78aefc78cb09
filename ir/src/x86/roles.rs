//! Which registers each instruction reads and writes, named or not.

use super::forms::{Base, Callee, Exit, Op, Operand, Reg};
use super::opcodes::{BinaryOp, UnaryOp};
use super::registers::{Real, RegSet};
use super::stages::Stage;

/// What an instruction does with an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Read,
    Write,
    /// Reads it and then writes it.
    Modify,
}

impl Role {
    pub fn reads(self) -> bool {
        self != Role::Write
    }

    pub fn writes(self) -> bool {
        self != Role::Read
    }
}

impl BinaryOp {
    /// What it does with its destination. It only reads its source.
    pub fn role(self) -> Role {
        use BinaryOp::*;
        match self {
            Cmp | Test | Fcmp => Role::Read,
            Add | Sub | Imul | And | Or | Xor | Shl | Shr | Sar | Fadd | Fsub | Fmul | Fdiv => {
                Role::Modify
            }
            Mov | Movzx8 | Movzx16 | Movsx8 | Movsx16 | Movsx32 | Lea | Fmov | Fsqrt | Movq => {
                Role::Write
            }
            Cvtsi2ss | Cvtsi2sd | Cvttss2si | Cvttsd2si | Cvtss2sd | Cvtsd2ss => Role::Write,
        }
    }
}

impl UnaryOp {
    pub fn role(self) -> Role {
        match self {
            UnaryOp::Neg | UnaryOp::Not => Role::Modify,
            UnaryOp::Div | UnaryOp::Idiv | UnaryOp::Push => Role::Read,
            UnaryOp::Pop => Role::Write,
        }
    }
}

impl<S: Stage> Op<S> {
    /// Calls `each` for every operand in the instruction's text, from left to right.
    #[inline(always)]
    pub fn each_operand(&self, mut each: impl FnMut(Operand<S>, Role)) {
        match *self {
            Op::Binary { op, dest, source, .. } => {
                each(dest, op.role());
                each(source, Role::Read);
            }
            Op::Move { dest, source } => {
                each(dest, Role::Write);
                each(source, Role::Read);
            }
            Op::Cmov { dest, source, .. } => {
                each(dest.into(), Role::Modify);
                each(source, Role::Read);
            }
            Op::Unary { op, operand, .. } => each(operand, op.role()),
            Op::Set { dest, .. } => each(dest.into(), Role::Write),
            Op::Call { callee: Callee::Indirect(address), .. } => each(address.into(), Role::Read),
            Op::Call { .. } | Op::Cdq { .. } | Op::FailIf(..) | Op::JumpIf(..) => {}
        }
    }

    /// Calls `each` for every register in those operands. Registers inside an address are read.
    #[inline(always)]
    pub fn each_register(&self, mut each: impl FnMut(Reg<S>, Role)) {
        self.each_operand(|operand, role| match operand {
            Operand::Reg(register) => each(register, role),
            Operand::Memory(memory) => {
                if let Base::Reg(base) = memory.base {
                    each(base, Role::Read);
                }
                if let Some(index) = memory.index {
                    each(index.register, Role::Read);
                }
            }
            Operand::Imm(_) | Operand::Spill(..) => {}
        });
    }

    /// The registers that it reads besides its operands, `rsp` aside.
    #[inline]
    pub fn implicit_reads(&self) -> RegSet {
        match *self {
            Op::Call { arguments, .. } => arguments,
            Op::Cdq { .. } => RegSet::of(&[Real::Rax]),
            Op::Unary { op: UnaryOp::Div | UnaryOp::Idiv, .. } => {
                RegSet::of(&[Real::Rax, Real::Rdx])
            }
            _ => RegSet::default(),
        }
    }

    /// The registers that it writes or clobbers besides its operands, `rsp` aside.
    #[inline]
    pub fn implicit_writes(&self) -> RegSet {
        match *self {
            Op::Call { .. } => RegSet::CALLER_SAVED,
            Op::Cdq { .. } => RegSet::of(&[Real::Rdx]),
            Op::Unary { op: UnaryOp::Div | UnaryOp::Idiv, .. } => {
                RegSet::of(&[Real::Rax, Real::Rdx])
            }
            _ => RegSet::default(),
        }
    }

    pub fn reads_flags(&self) -> bool {
        matches!(self, Op::Set { .. } | Op::Cmov { .. } | Op::FailIf(..) | Op::JumpIf(..))
    }

    /// Whether it sets the flags, or leaves junk in them.
    pub fn writes_flags(&self) -> bool {
        use BinaryOp::*;
        match self {
            Op::Binary { op, .. } => {
                matches!(
                    op,
                    Add | Sub | Imul | And | Or | Xor | Shl | Shr | Sar | Cmp | Test | Fcmp
                )
            }
            Op::Unary { op, .. } => matches!(op, UnaryOp::Neg | UnaryOp::Div | UnaryOp::Idiv),
            Op::Call { .. } => true,
            _ => false,
        }
    }
}

impl<S: Stage> Exit<S> {
    #[inline]
    pub fn implicit_reads(&self) -> RegSet {
        if let Exit::Return { result: Some(result), .. } = *self {
            RegSet::of(&[result])
        } else {
            RegSet::default()
        }
    }
}
