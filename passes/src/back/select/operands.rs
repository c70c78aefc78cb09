//! Getting an operand into a form that x86 accepts: a register, a small constant, or an address.

use dana_ir::cfg;
use dana_ir::scalar::Type;
use dana_ir::stage::Has;
use dana_ir::syntax::Float;
use dana_ir::x86::*;

use super::selector::{Selector, virtual_register, working_size};

impl Selector<'_> {
    /// Gets the operand into that very register.
    pub fn put(&mut self, dest: Reg<Selected>, operand: cfg::Operand, ty: Type) {
        match operand {
            cfg::Operand::Temp(temp) => self.copy(dest, virtual_register(temp, ty)),
            cfg::Operand::Int(value) if ty.is_float() => {
                self.put_float(dest, Float::new(value as f64), ty);
            }
            cfg::Operand::Int(value) => {
                let bits =
                    if ty.bytes() < 4 { ty.unsigned(value) as i64 } else { ty.signed(value) };
                self.emit(Op::binary(BinaryOp::Mov, working_size(ty), dest, bits));
            }
            cfg::Operand::Float(value) => self.put_float(dest, value, ty),
            cfg::Operand::Slot(name) => {
                self.put_address(dest, Base::Stack(Has, StackArea::Slot(name)));
            }
            cfg::Operand::Global(name) => self.put_address(dest, Base::Global(name)),
            cfg::Operand::Code(name) => self.put_address(dest, Base::Code(name)),
        }
    }

    /// Emits nothing if the two are one register.
    pub fn copy(&mut self, dest: Reg<Selected>, source: Reg<Selected>) {
        if dest != source {
            self.emit(Op::copy(dest, source));
        }
    }

    fn put_address(&mut self, dest: Reg<Selected>, base: Base<Selected>) {
        self.emit(Op::binary(BinaryOp::Lea, Size::Qword, dest, Memory::at(base, 0)));
    }

    /// No instruction takes a float as a constant, so its bits go through an integer register.
    fn put_float(&mut self, dest: Reg<Selected>, value: Float, ty: Type) {
        let (bits, carrier) = match ty {
            Type::F32 => (value.single().to_bits().into(), Type::I32),
            _ => (value.get().to_bits().cast_signed(), Type::I64),
        };
        let source = self.register(cfg::Operand::Int(bits), carrier);
        self.emit(Op::binary(BinaryOp::Movq, ty.into(), dest, source));
    }

    /// The operand in some register.
    pub fn register(&mut self, operand: cfg::Operand, ty: Type) -> Reg<Selected> {
        if let cfg::Operand::Temp(temp) = operand {
            return virtual_register(temp, ty);
        }
        let scratch = self.scratch(ty);
        self.put(scratch, operand, ty);
        scratch
    }

    /// The operand as an instruction's source: a constant if it fits in 32 bits, or else a
    /// register.
    pub fn source(&mut self, operand: cfg::Operand, ty: Type) -> Operand<Selected> {
        if let cfg::Operand::Int(value) = operand
            && !ty.is_float()
            && i32::try_from(ty.signed(value)).is_ok()
        {
            return Operand::Imm(ty.signed(value));
        }
        Operand::Reg(self.register(operand, ty))
    }

    pub fn memory(&mut self, address: cfg::Address) -> Memory<Selected> {
        let base = match address.base {
            cfg::Operand::Slot(name) => Base::Stack(Has, StackArea::Slot(name)),
            cfg::Operand::Global(name) => Base::Global(name),
            other => Base::Reg(self.register(other, Type::ADDRESS)),
        };
        let index = address.index.map(|index| Scaled {
            register: virtual_register(index.temp, Type::I64),
            scale: index.scale,
        });
        Memory { base, index, offset: address.offset }
    }

    /// Reads a value of that type from memory or from a register's low bits, with zeros above it.
    pub fn load(&mut self, dest: Reg<Selected>, source: Operand<Selected>, ty: Type) {
        let op = match ty {
            Type::I8 => BinaryOp::Movzx8,
            Type::I16 => BinaryOp::Movzx16,
            _ if ty.is_float() => BinaryOp::Fmov,
            _ => BinaryOp::Mov,
        };
        self.emit(Op::binary(op, working_size(ty), dest, source));
    }

    pub fn store(&mut self, dest: Memory<Selected>, value: cfg::Operand, ty: Type) {
        let source = self.source(value, ty);
        let op = if ty.is_float() { BinaryOp::Fmov } else { BinaryOp::Mov };
        self.emit(Op::binary(op, ty.into(), dest, source));
    }

    /// Restores the zeros above a narrow result. At 32 bits the processor does that by itself.
    pub fn clear_upper_bits(&mut self, register: Reg<Selected>, ty: Type) {
        if ty.bytes() < 4 {
            self.load(register, register.into(), ty);
        }
    }
}
