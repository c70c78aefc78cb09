//! Value numbering: recognises an operation that has been done before, on the same operands.

use dana_ir::cfg::{Inst, Operand, Value};
use dana_ir::scalar::Type;
use dana_ir::{IndexMap, Temp};

use crate::analysis::dominators::Dominators;

/// Where each value was last computed. For a walk down the dominator tree, which never returns
/// under a block that it has left.
#[derive(Default)]
pub struct Numbers(IndexMap<(Type, Value), (Temp, u32)>);

impl Numbers {
    /// Makes the instruction a copy, if its value is sure to have been computed already.
    pub fn reuse(&mut self, inst: &mut Inst, block: usize, dominators: &Dominators) {
        let Inst::Assign { dest, ty, value, .. } = inst else { return };
        let key = match *value {
            Value::Copy(_) | Value::Load(_) | Value::Call(_) => return,
            // One order for `a + b` and `b + a`.
            Value::Binary { left: Operand::Temp(a), op, right: Operand::Temp(b) }
                if op.is_commutative() && !ty.is_float() && a.index() > b.index() =>
            {
                Value::Binary { left: Operand::Temp(b), op, right: Operand::Temp(a) }
            }
            _ => value.clone(),
        };
        let earlier = self.0.entry((*ty, key)).or_insert((*dest, block as u32));
        if earlier.0 != *dest && dominators.dominates(earlier.1 as usize, block) {
            *value = Value::Copy(Operand::Temp(earlier.0));
        } else {
            *earlier = (*dest, block as u32);
        }
    }
}
