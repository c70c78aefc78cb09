//! Checks that an operand of the new program stands for its partner in the old.

use super::pair::Pair;
use super::sides::{Side, object, stack_argument};
use super::values::{Holder, Value};
use crate::framework::verify::Verdict;
use crate::x86::forms::*;
use crate::x86::opcodes::{BinaryOp, Size};
use crate::x86::roles::Role;
use crate::x86::stages::{Allocated, Live};

/// What one operand names in each program.
pub struct Holders {
    pub old: Holder,
    pub new: Holder,
}

impl Pair<'_> {
    /// `None` if the two are not even of one shape. Otherwise, the holders that they name, if any.
    pub fn operand(
        &self,
        old: Operand<Live>,
        new: Operand<Allocated>,
        role: Role,
        size: Size,
    ) -> Option<Verdict<Option<Holders>>> {
        if let Some((old, new)) = Live::holder(old).zip(Allocated::holder(new)) {
            self.facts.note(old, new);
            // The bits above those that an instruction modifies may stay.
            let size = if role.writes() { Size::Qword } else { size };
            let verdict = if role.reads() { self.read(old, new, size) } else { Ok(()) };
            return Some(verdict.map(|()| Some(Holders { old, new })));
        }
        let is_same = match (old, new) {
            (Operand::Memory(old), Operand::Memory(new)) => {
                return Some(self.address(old, new)?.map(|()| None));
            }
            (Operand::Imm(old), Operand::Imm(new)) => old == new,
            (Operand::Reg(_), Operand::Imm(new)) => {
                role == Role::Read
                    && self
                        .state
                        .get(Live::holder(old)?)
                        .matches(Value::number(new, Size::Qword), size)
            }
            (Operand::Reg(_), Operand::Memory(_)) => match self.state.get(Live::holder(old)?) {
                Value::Argument { offset, op: BinaryOp::Mov | BinaryOp::Fmov, size: loaded } => {
                    role == Role::Read && stack_argument(new) == Some(offset) && size <= loaded
                }
                _ => false,
            },
            _ => false,
        };
        if is_same { Some(Ok(None)) } else { None }
    }

    fn address(&self, old: Memory<Live>, new: Memory<Allocated>) -> Option<Verdict> {
        let read = |old: Reg<Live>, new: Reg<Allocated>| {
            Some(self.read(Live::holder(old.into())?, Allocated::holder(new.into())?, Size::Qword))
        };
        let base = match (old.base, new.base) {
            (Base::Reg(old), Base::Reg(new)) => read(old, new)?,
            (Base::Stack(_, old), Base::Stack(_, new)) if old == new => Ok(()),
            (old, new) if object(old)? == object(new)? => Ok(()),
            _ => return None,
        };
        let index = match (old.index, new.index) {
            (None, None) => Ok(()),
            (Some(old), Some(new)) if old.scale == new.scale => read(old.register, new.register)?,
            _ => return None,
        };
        if old.offset == new.offset { Some(base.and(index)) } else { None }
    }
}
