//! Value numbering: recognises an operation that has been done before, on the same operands.

use dana_ir::cfg::{Function, Inst, Operand, Ssa, Value};
use dana_ir::scalar::Type;
use dana_ir::{IndexMap, Temp, prefetch};

use crate::analysis::dominators::Dominators;

/// The values computed on the way down the dominator tree to the current block, each with its block.
pub struct Numbers(IndexMap<(Type, Value), (Temp, u32)>);

impl Numbers {
    pub fn new(function: &Function<Ssa>) -> Numbers {
        Numbers(IndexMap::with_capacity_and_hasher(function.temps.len() / 2, Default::default()))
    }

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
        while self.0.last().is_some_and(|(_, &(_, home))| !dominators.dominates(home as usize, block)) {
            self.0.pop();
        }
        self.0.last().inspect(|(latest, _)| prefetch::beyond(*latest));
        let &mut (first, _) = self.0.entry((*ty, key)).or_insert((*dest, block as u32));
        if first != *dest {
            *value = Value::Copy(Operand::Temp(first));
        }
    }
}
