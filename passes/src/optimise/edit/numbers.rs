//! Value numbering: recognises an operation that has been done before, on the same operands.

use dana_ir::cfg::{Inst, Operand, Value};
use dana_ir::scalar::Type;
use dana_ir::{IndexMap, Temp};

use crate::analysis::dominators::Dominators;

/// At least this many of the latest values are remembered. An older one would long have left its register,
/// and computing it again costs about as much as fetching it.
const REMEMBERED: usize = 512;

/// The values computed on the way down the dominator tree to the current block, each with its block.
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
        while self
            .0
            .last()
            .is_some_and(|(_, &(_, home))| !dominators.dominates(home as usize, block))
        {
            self.0.pop();
        }
        if self.0.len() == 4 * REMEMBERED {
            self.0.drain(..3 * REMEMBERED);
        }
        let &mut (first, _) = self.0.entry((*ty, key)).or_insert((*dest, block as u32));
        if first != *dest {
            *value = Value::Copy(Operand::Temp(first));
        }
    }
}
