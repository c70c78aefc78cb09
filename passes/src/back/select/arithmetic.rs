//! Arithmetic and conversions.

use dana_ir::cfg;
use dana_ir::scalar::{self, Conversion, Type};
use dana_ir::x86::*;

use super::operands::{Selector, working_size};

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
        let (source, bits) = (self.register(operand, ty), self.scratch(integer));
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
        left: cfg::Operand,
        right: cfg::Operand,
    ) {
        use scalar::BinaryOp::*;
        let is_dest = |operand| matches!(operand, cfg::Operand::Temp(temp) if Selector::virtual_register(temp, ty) == dest);
        let would_rather_swap = is_dest(right) || matches!(left, cfg::Operand::Int(_));
        let (left, right) =
            if op.is_commutative() && would_rather_swap { (right, left) } else { (left, right) };

        let opcode = match (op, ty.is_float()) {
            (Add, true) => BinaryOp::Fadd,
            (Sub, true) => BinaryOp::Fsub,
            (Mul, true) => BinaryOp::Fmul,
            (Div, true) => BinaryOp::Fdiv,
            (Div | Rem | DivUnsigned | RemUnsigned, _) => {
                return self.divide(dest, op, ty, left, right);
            }
            (Add, _) => BinaryOp::Add,
            (Sub, _) => BinaryOp::Sub,
            (Mul, _) => BinaryOp::Imul,
            (And, _) => BinaryOp::And,
            (Or, _) => BinaryOp::Or,
            (Xor, _) => BinaryOp::Xor,
            (ShiftLeft, _) => BinaryOp::Shl,
            (ShiftRight, _) => BinaryOp::Sar,
            (ShiftRightUnsigned, _) => BinaryOp::Shr,
        };
        let source = match (opcode, right) {
            (BinaryOp::Shl | BinaryOp::Sar | BinaryOp::Shr, cfg::Operand::Int(count)) => {
                (count & i64::from(ty.bits() - 1)).into()
            }
            (BinaryOp::Shl | BinaryOp::Sar | BinaryOp::Shr, count) => {
                self.put(Reg::Real(Real::Rcx), count, ty);
                Real::Rcx.into()
            }
            _ => self.source(right, ty),
        };
        // In `x = y - x`, starting with `mov x, y` would lose the right operand.
        let work = if source == dest.into() && left != right { self.scratch(ty) } else { dest };
        self.put(work, left, ty);
        self.emit(Op::binary(opcode, working_size(ty), work, source));
        self.clear_upper_bits(work, ty);
        if work != dest {
            self.emit(Op::copy(dest, work));
        }
    }

    /// The dividend is twice as wide as the divisor, and lies in `rdx` and `rax`.
    fn divide(
        &mut self,
        dest: Reg<Selected>,
        op: scalar::BinaryOp,
        ty: Type,
        left: cfg::Operand,
        right: cfg::Operand,
    ) {
        let is_signed = matches!(op, scalar::BinaryOp::Div | scalar::BinaryOp::Rem);
        let (rax, size) = (Reg::Real(Real::Rax), working_size(ty));
        let mut divisor = self.register(right, ty);
        self.put(rax, left, ty);
        if is_signed && ty.bytes() < 4 {
            let narrow = std::mem::replace(&mut divisor, self.scratch(Type::I32));
            self.emit(Op::binary(sign_extension(ty), size, divisor, narrow));
            self.emit(Op::binary(sign_extension(ty), size, rax, rax));
        }
        self.emit(if is_signed {
            Op::Cdq { size }
        } else {
            Op::binary(BinaryOp::Mov, Size::Dword, Real::Rdx, 0)
        });
        self.emit(Op::Unary {
            op: if is_signed { UnaryOp::Idiv } else { UnaryOp::Div },
            size,
            operand: divisor.into(),
        });
        let is_quotient = matches!(op, scalar::BinaryOp::Div | scalar::BinaryOp::DivUnsigned);
        self.emit(Op::copy(dest, if is_quotient { Real::Rax } else { Real::Rdx }));
        if is_signed {
            self.clear_upper_bits(dest, ty);
        }
    }

    pub fn convert(
        &mut self,
        dest: Reg<Selected>,
        conversion: Conversion,
        from: Type,
        to: Type,
        operand: cfg::Operand,
    ) {
        let source = self.register(operand, from);
        let (op, size) = match (conversion, from, to) {
            (Conversion::ZeroExtend, ..) => return self.emit(Op::copy(dest, source)), // The zeros are there already.
            (Conversion::Truncate, ..) => return self.load(dest, source.into(), to),
            (Conversion::SignExtend, ..) => (sign_extension(from), working_size(to)),
            (Conversion::Reinterpret, ..) => (BinaryOp::Movq, from.into()),
            (Conversion::ToInt, Type::F32, _) => (BinaryOp::Cvttss2si, to.into()),
            (Conversion::ToInt, ..) => (BinaryOp::Cvttsd2si, to.into()),
            (Conversion::ToFloat, Type::F32, _) => (BinaryOp::Cvtss2sd, from.into()),
            (Conversion::ToFloat, Type::F64, _) => (BinaryOp::Cvtsd2ss, from.into()),
            (Conversion::ToFloat, _, Type::F32) => (BinaryOp::Cvtsi2ss, from.into()),
            (Conversion::ToFloat, ..) => (BinaryOp::Cvtsi2sd, from.into()),
        };
        self.emit(Op::binary(op, size, dest, source));
        self.clear_upper_bits(dest, to);
    }
}

fn sign_extension(from: Type) -> BinaryOp {
    match from {
        Type::I8 => BinaryOp::Movsx8,
        Type::I16 => BinaryOp::Movsx16,
        _ => BinaryOp::Movsx32,
    }
}
