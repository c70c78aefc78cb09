//! Arithmetic. x86 overwrites its first operand, so `x = a - b` starts by copying `a` to `x`.

use dana_ir::cfg;
use dana_ir::scalar::{self, Type};
use dana_ir::x86::*;

use super::conversions::sign_extension;
use super::selector::{Selector, virtual_register, working_size};

impl Selector<'_> {
    pub fn unary(
        &mut self,
        dest: Reg<Selected>,
        op: scalar::UnaryOp,
        ty: Type,
        operand: cfg::Operand,
    ) {
        let op = match op {
            scalar::UnaryOp::Sqrt => {
                let source = self.register(operand, ty);
                return self.emit(Op::binary(BinaryOp::Fsqrt, ty.into(), dest, source));
            }
            scalar::UnaryOp::Neg if ty.is_float() => return self.flip_sign(dest, ty, operand),
            scalar::UnaryOp::Neg => UnaryOp::Neg,
            scalar::UnaryOp::Not => UnaryOp::Not,
        };
        self.put(dest, operand, ty);
        self.emit(Op::Unary { op, size: working_size(ty), operand: dest.into() });
        self.clear_upper_bits(dest, ty);
    }

    /// Subtracting from zero would not do: that turns 0.0 into 0.0, and not into -0.0.
    fn flip_sign(&mut self, dest: Reg<Selected>, ty: Type, operand: cfg::Operand) {
        let integer = if ty == Type::F32 { Type::I32 } else { Type::I64 };
        let source = self.register(operand, ty);
        let bits = self.scratch(integer);
        let sign = self.source(cfg::Operand::Int(-1 << (ty.bits() - 1)), integer);
        self.emit(Op::binary(BinaryOp::Movq, ty.into(), bits, source));
        self.emit(Op::binary(BinaryOp::Xor, ty.into(), bits, sign));
        self.emit(Op::binary(BinaryOp::Movq, ty.into(), dest, bits));
    }

    pub fn binary(
        &mut self,
        dest: Reg<Selected>,
        op: scalar::BinaryOp,
        ty: Type,
        mut left: cfg::Operand,
        mut right: cfg::Operand,
    ) {
        let Some(opcode) = opcode(op, ty) else { return self.divide(dest, op, ty, left, right) };

        // `x = y + x` needs no copy as `x = x + y`, and a constant is best as the source.
        let right_is_dest = right.temp().is_some_and(|temp| virtual_register(temp, ty) == dest);
        if op.is_commutative() && (right_is_dest || matches!(left, cfg::Operand::Int(_))) {
            std::mem::swap(&mut left, &mut right);
        }
        let source = match opcode {
            BinaryOp::Shl | BinaryOp::Sar | BinaryOp::Shr => self.shift_count(right, ty),
            _ => self.source(right, ty),
        };
        // In `x = y - x`, starting with `mov x, y` would lose the right operand.
        let work = if source == dest.into() && left != right { self.scratch(ty) } else { dest };
        self.put(work, left, ty);
        self.emit(Op::binary(opcode, working_size(ty), work, source));
        self.clear_upper_bits(work, ty);
        self.copy(dest, work);
    }

    /// A shift's count is a constant, or else is in `rcx`.
    fn shift_count(&mut self, count: cfg::Operand, ty: Type) -> Operand<Selected> {
        if let cfg::Operand::Int(count) = count {
            return Operand::Imm(count & i64::from(ty.bits() - 1));
        }
        self.put(Reg::Real(Real::Rcx), count, ty);
        Real::Rcx.into()
    }

    /// The dividend is twice as wide as the divisor, and lies in `rdx` and `rax`. The quotient
    /// comes back in `rax`, and the remainder in `rdx`.
    fn divide(
        &mut self,
        dest: Reg<Selected>,
        op: scalar::BinaryOp,
        ty: Type,
        left: cfg::Operand,
        right: cfg::Operand,
    ) {
        let is_signed = matches!(op, scalar::BinaryOp::Div | scalar::BinaryOp::Rem);
        let is_quotient = matches!(op, scalar::BinaryOp::Div | scalar::BinaryOp::DivUnsigned);
        let answer = if is_quotient { Real::Rax } else { Real::Rdx };
        let size = working_size(ty);

        let mut divisor = self.register(right, ty);
        self.put(Reg::Real(Real::Rax), left, ty);
        if is_signed {
            if ty.bytes() < 4 {
                let widened = self.scratch(Type::I32);
                self.emit(Op::binary(sign_extension(ty), size, widened, divisor));
                self.emit(Op::binary(sign_extension(ty), size, Real::Rax, Real::Rax));
                divisor = widened;
            }
            self.emit(Op::Cdq { size });
            self.emit(Op::Unary { op: UnaryOp::Idiv, size, operand: divisor.into() });
            self.emit(Op::copy(dest, answer));
            self.clear_upper_bits(dest, ty);
        } else {
            self.emit(Op::binary(BinaryOp::Mov, Size::Dword, Real::Rdx, 0));
            self.emit(Op::Unary { op: UnaryOp::Div, size, operand: divisor.into() });
            self.emit(Op::copy(dest, answer));
        }
    }
}

/// The two-operand instruction that does it. Division of integers has none.
fn opcode(op: scalar::BinaryOp, ty: Type) -> Option<BinaryOp> {
    use scalar::BinaryOp::*;
    Some(match op {
        Add if ty.is_float() => BinaryOp::Fadd,
        Sub if ty.is_float() => BinaryOp::Fsub,
        Mul if ty.is_float() => BinaryOp::Fmul,
        Div if ty.is_float() => BinaryOp::Fdiv,
        Div | Rem | DivUnsigned | RemUnsigned => return None,
        Add => BinaryOp::Add,
        Sub => BinaryOp::Sub,
        Mul => BinaryOp::Imul,
        And => BinaryOp::And,
        Or => BinaryOp::Or,
        Xor => BinaryOp::Xor,
        ShiftLeft => BinaryOp::Shl,
        ShiftRight => BinaryOp::Sar,
        ShiftRightUnsigned => BinaryOp::Shr,
    })
}
