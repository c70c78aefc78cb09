//! What an operand names, in either program.

use super::values::{Holder, Object};
use crate::x86::forms::*;
use crate::x86::stages::{Allocated, Live, Stage};

/// One of the two programs.
pub trait Side: Stage {
    fn holder(operand: Operand<Self>) -> Option<Holder>;
}

impl Side for Live {
    fn holder(operand: Operand<Live>) -> Option<Holder> {
        match operand {
            Operand::Reg(Reg::Real(real)) => Some(Holder::OldReal(real)),
            Operand::Reg(Reg::Virtual(_, register)) => Some(Holder::Virtual(register)),
            Operand::Imm(_) | Operand::Memory(_) => None,
        }
    }
}

impl Side for Allocated {
    fn holder(operand: Operand<Allocated>) -> Option<Holder> {
        match operand {
            Operand::Reg(Reg::Real(real)) => Some(Holder::Real(real)),
            Operand::Spill(_, spill) => Some(Holder::Spill(spill.name)),
            Operand::Imm(_) | Operand::Memory(_) => None,
        }
    }
}

/// Its offset, if it is one.
pub fn stack_argument<S: Stage>(operand: Operand<S>) -> Option<i32> {
    match operand {
        Operand::Memory(Memory { base: Base::Stack(_, StackArea::Incoming), offset, .. }) => {
            Some(offset)
        }
        _ => None,
    }
}

pub fn object<S: Stage>(base: Base<S>) -> Option<Object> {
    match base {
        Base::Global(name) => Some(Object::Global(name)),
        Base::Code(name) => Some(Object::Code(name)),
        Base::Stack(_, StackArea::Slot(name)) => Some(Object::Slot(name)),
        Base::Reg(_) | Base::Stack(..) => None,
    }
}
