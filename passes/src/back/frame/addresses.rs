//! Turns each named place on the stack into an offset from `rsp`.

use dana_ir::stage::Lower;
use dana_ir::x86::*;

use super::layout::Layout;

const RSP: Base<Framed> = Base::Reg(Reg::Real(Real::Rsp));

pub fn resolve(function: Function<Allocated>, layout: &Layout) -> Function<Framed> {
    function.walk(&mut Addresses { layout })
}

struct Addresses<'a> {
    layout: &'a Layout,
}

impl Rewrite<Allocated, Framed> for Addresses<'_> {
    fn inst(&mut self, inst: Inst<Allocated>) -> Inst<Framed> {
        let inst = inst.walk(self);
        Inst { op: as_load_or_store(inst.op), ..inst }
    }

    fn memory(&mut self, memory: Memory<Allocated>) -> Memory<Framed> {
        let start = match memory.base {
            Base::Stack(_, StackArea::Slot(name)) => self.layout.slots[&name],
            Base::Stack(_, StackArea::Incoming) => self.layout.incoming(),
            // The outgoing arguments start at `rsp` itself, and other bases are not on the stack.
            _ => 0,
        };
        Memory { offset: memory.offset.wrapping_add(start), ..memory.walk(self) }
    }
}

impl Lower<StackArea> for Addresses<'_> {
    type Into = Base<Framed>;

    fn lower(&mut self, _: StackArea) -> Base<Framed> {
        RSP
    }
}

impl Lower<Spill> for Addresses<'_> {
    type Into = Operand<Framed>;

    fn lower(&mut self, spill: Spill) -> Operand<Framed> {
        Memory::at(RSP, self.layout.spills[&spill]).into()
    }
}

/// With a real address, a reload or a spill is an ordinary load or store.
fn as_load_or_store(op: Op<Framed>) -> Op<Framed> {
    let Op::Move { dest, source } = op else { return op };
    let register = match (dest, source) {
        (Operand::Reg(register), Operand::Memory(_)) => register,
        (Operand::Memory(_), Operand::Reg(register)) => register,
        _ => return op,
    };
    let mov = if register.class() == Class::Float { BinaryOp::Fmov } else { BinaryOp::Mov };
    Op::binary(mov, Size::Qword, dest, source)
}
