//! Value numbering: recognises an operation that has been done before, on the same operands.

use dana_ir::cfg::{Inst, Operand, Value};
use dana_ir::scalar::Type;
use dana_ir::{IndexMap, Temp};

use crate::analysis::block_id::BlockId;
use crate::analysis::dominators::Dominators;

/// At least this many of the latest values are remembered. An older one would long have left its
/// register, and computing it again costs about as much as fetching it.
const REMEMBERED: usize = 512;

#[derive(Default)]
pub struct Numbers {
    /// What was computed on the way down the dominator tree to the current block, oldest first.
    available: IndexMap<Expression, Holder>,
}

#[derive(PartialEq, Eq, Hash)]
struct Expression {
    ty: Type,
    value: Value,
}

/// The temporary that has an expression's result, and the block that assigns it.
struct Holder {
    temp: Temp,
    block: BlockId,
}

impl Numbers {
    /// Makes the instruction a copy, if its value is sure to have been computed already.
    pub fn reuse(&mut self, inst: &mut Inst, block: BlockId, dominators: &Dominators) {
        let Inst::Assign { dest, ty, value, .. } = inst else { return };
        let Some(expression) = Expression::of(value, *ty) else { return };
        self.make_room(block, dominators);
        let first = self.available.entry(expression).or_insert(Holder { temp: *dest, block });
        if first.temp != *dest {
            *value = Value::Copy(Operand::Temp(first.temp));
        }
    }

    /// Forgets what is not available in that block, and now and then what is old.
    fn make_room(&mut self, block: BlockId, dominators: &Dominators) {
        while let Some((_, latest)) = self.available.last()
            && !dominators.dominates(latest.block, block)
        {
            self.available.pop();
        }
        if self.available.len() == 4 * REMEMBERED {
            self.available.drain(..3 * REMEMBERED);
        }
    }
}

impl Expression {
    /// If the value is computed from its operands alone. `a + b` and `b + a` get one spelling.
    fn of(value: &Value, ty: Type) -> Option<Expression> {
        let value = match *value {
            Value::Copy(_) | Value::Load(_) | Value::Call(_) => return None,
            Value::Binary { left: Operand::Temp(left), op, right: Operand::Temp(right) }
                if op.is_commutative() && !ty.is_float() && left.index() > right.index() =>
            {
                Value::Binary { left: Operand::Temp(right), op, right: Operand::Temp(left) }
            }
            _ => value.clone(),
        };
        Some(Expression { ty, value })
    }
}
