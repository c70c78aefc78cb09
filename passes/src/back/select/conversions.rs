//! Conversions between types.

use dana_ir::cfg;
use dana_ir::scalar::{Conversion, Type};
use dana_ir::x86::*;

use super::selector::{Selector, working_size};

impl Selector<'_> {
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
            // The zeros are there already.
            (Conversion::ZeroExtend, ..) => return self.emit(Op::copy(dest, source)),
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

pub fn sign_extension(from: Type) -> BinaryOp {
    match from {
        Type::I8 => BinaryOp::Movsx8,
        Type::I16 => BinaryOp::Movsx16,
        _ => BinaryOp::Movsx32,
    }
}
