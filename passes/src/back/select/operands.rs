//! Getting an operand into a form that x86 accepts: a register, a small constant, or an address.

use dana_ir::cfg;
use dana_ir::scalar::Type;
use dana_ir::stage::Has;
use dana_ir::syntax::Float;
use dana_ir::x86::*;
use dana_ir::{Loc, Name, Temp, Temps};

use crate::analysis::Signatures;

pub struct Selector<'a> {
    pub temps: Temps,
    pub signatures: &'a Signatures,
    /// The instructions of the current block so far.
    pub code: Vec<Inst<Selected>>,
    pub loc: Loc,
    scratch: Name,
    scratch_count: u32,
}

pub fn class_of(ty: Type) -> Class {
    if ty.is_float() { Class::Float } else { Class::Integer }
}

/// Narrow integers are computed at 32 bits, which is as fast and spares x86 some merging of registers.
pub fn working_size(ty: Type) -> Size {
    Size::from(ty).max(Size::Dword)
}

impl<'a> Selector<'a> {
    pub fn new(temps: Temps, signatures: &'a Signatures, loc: Loc) -> Self {
        let scratch = Name::new("_");
        let taken =
            temps.iter().map(|temp| temps.name(temp)).filter(|name| name.numbered(0) == scratch);
        let scratch_count = taken.map(Name::number).max().unwrap_or(0);
        Selector { temps, signatures, code: Vec::new(), loc, scratch, scratch_count }
    }

    pub fn emit(&mut self, op: Op<Selected>) {
        self.code.push(Inst::new(op, self.loc));
    }

    pub fn virtual_register(temp: Temp, ty: Type) -> Reg<Selected> {
        Reg::Virtual(Has, Virtual { temp, class: class_of(ty) })
    }

    /// A new virtual register: `%_.1`, `%_.2` and so on.
    pub fn scratch(&mut self, ty: Type) -> Reg<Selected> {
        self.scratch_count += 1;
        Selector::virtual_register(self.temps.add(self.scratch.numbered(self.scratch_count)), ty)
    }

    /// Gets the operand into that very register.
    pub fn put(&mut self, dest: Reg<Selected>, operand: cfg::Operand, ty: Type) {
        let address_of = |base| Op::binary(BinaryOp::Lea, Size::Qword, dest, Memory::at(base, 0));
        let op = match operand {
            cfg::Operand::Temp(temp) if Selector::virtual_register(temp, ty) == dest => return,
            cfg::Operand::Temp(temp) => Op::copy(dest, Selector::virtual_register(temp, ty)),
            cfg::Operand::Int(value) if ty.is_float() => {
                return self.put_float(dest, Float::new(value as f64), ty);
            }
            cfg::Operand::Float(value) => return self.put_float(dest, value, ty),
            cfg::Operand::Int(value) if ty.bytes() < 4 => {
                Op::binary(BinaryOp::Mov, Size::Dword, dest, ty.unsigned(value) as i64)
            }
            cfg::Operand::Int(value) => {
                Op::binary(BinaryOp::Mov, ty.into(), dest, ty.signed(value))
            }
            cfg::Operand::Slot(name) => address_of(Base::Stack(Has, StackArea::Slot(name))),
            cfg::Operand::Global(name) => address_of(Base::Global(name)),
            cfg::Operand::Code(name) => address_of(Base::Code(name)),
        };
        self.emit(op);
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
            return Selector::virtual_register(temp, ty);
        }
        let scratch = self.scratch(ty);
        self.put(scratch, operand, ty);
        scratch
    }

    /// The operand as an instruction's source: a constant if it fits in 32 bits, or else a register.
    pub fn source(&mut self, operand: cfg::Operand, ty: Type) -> Operand<Selected> {
        match operand {
            cfg::Operand::Int(value)
                if !ty.is_float() && i32::try_from(ty.signed(value)).is_ok() =>
            {
                ty.signed(value).into()
            }
            _ => self.register(operand, ty).into(),
        }
    }

    pub fn memory(
        &mut self,
        cfg::Address { base, index, offset }: cfg::Address,
    ) -> Memory<Selected> {
        let base = match base {
            cfg::Operand::Slot(name) => Base::Stack(Has, StackArea::Slot(name)),
            cfg::Operand::Global(name) => Base::Global(name),
            other => Base::Reg(self.register(other, Type::ADDRESS)),
        };
        let scaled = |it: cfg::Scaled| Scaled {
            register: Selector::virtual_register(it.temp, Type::I64),
            scale: it.scale,
        };
        Memory { base, index: index.map(scaled), offset }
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
        self.emit(Op::binary(
            if ty.is_float() { BinaryOp::Fmov } else { BinaryOp::Mov },
            ty.into(),
            dest,
            source,
        ));
    }

    /// Restores the zeros above a narrow result. At 32 bits the processor does that by itself.
    pub fn clear_upper_bits(&mut self, register: Reg<Selected>, ty: Type) {
        if ty.bytes() < 4 {
            self.load(register, register.into(), ty);
        }
    }
}
