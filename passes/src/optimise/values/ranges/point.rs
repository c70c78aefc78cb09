//! What follows from the value ranges at one point of a function.

use dana_ir::cfg::*;
use dana_ir::scalar::{BinaryOp, Conversion, Relation, Type};

use crate::analysis::block_id::BlockId;
use crate::analysis::control_flow::ControlFlow;
use crate::analysis::facts::{self, Facts};
use crate::analysis::ranges::{Interval, Ranges};

pub struct Point<'a> {
    pub ranges: &'a Ranges<'a>,
    pub facts: &'a Facts,
    pub block: BlockId,
    pub flow: &'a ControlFlow,
}

impl Point<'_> {
    /// Whether the comparison holds, if that can be told.
    pub fn decide(&self, comparison: Comparison) -> Option<bool> {
        if let Some(holds) = self.ranges.decide(comparison) {
            return Some(holds);
        }
        // Intervals cannot say `i < n`, but a branch may have. If `i` is not negative, `i <u n`.
        let (plain, means_the_same) = facts::plainest(comparison);
        let signed = Comparison { relation: Relation::Less, ..plain };
        let is_below = plain.relation == Relation::Below
            && self.ranges.interval(plain.left, plain.ty).is_natural()
            && self.facts.recall(signed, self.block, self.flow) == Some(true);
        if is_below { Some(means_the_same) } else { None }
    }

    /// If `i` cannot pass `n`, then `i != n` is `i < n`, and `i == n` is `i >= n`. Other passes
    /// know more about loops that end that way.
    pub fn as_order(&self, comparison: Comparison) -> Option<Relation> {
        let Comparison { ty, left, relation, right } = comparison;
        if ty.is_float() {
            return None;
        }
        let left = self.ranges.interval(left, ty);
        let right = self.ranges.interval(right, ty);
        let if_unequal = if left.high <= right.low {
            Relation::Less
        } else if left.low >= right.high {
            Relation::Greater
        } else {
            return None;
        };
        match relation {
            Relation::NotEqual => Some(if_unequal),
            Relation::Equal => if_unequal.negated(),
            _ => None,
        }
    }

    /// A cheaper way to the same result, if there is one.
    pub fn cheaper(&self, value: &Value, ty: Type) -> Option<Value> {
        match *value {
            Value::Binary { left, op, right } if op.is_division() && !ty.is_float() => {
                self.unsigned_division(left, op, right, ty)
            }
            Value::Convert { conversion: Conversion::SignExtend, from, operand }
                if self.ranges.interval(operand, from).is_natural() =>
            {
                Some(Value::Convert { conversion: Conversion::ZeroExtend, from, operand })
            }
            Value::Flag(comparison) => self.flag(comparison),
            _ => None,
        }
    }

    fn unsigned_division(
        &self,
        left: Operand,
        op: BinaryOp,
        right: Operand,
        ty: Type,
    ) -> Option<Value> {
        let dividend = self.ranges.interval(left, ty);
        let divisor = self.ranges.interval(right, ty);
        if !dividend.is_natural() || !divisor.is_natural() {
            None
        } else if matches!(op, BinaryOp::Div | BinaryOp::DivUnsigned) {
            Some(Value::Binary { left, op: BinaryOp::DivUnsigned, right })
        } else if dividend.high < divisor.low {
            Some(Value::Copy(left))
        } else {
            Some(Value::Binary { left, op: BinaryOp::RemUnsigned, right })
        }
    }

    fn flag(&self, comparison: Comparison) -> Option<Value> {
        let Comparison { ty, left, relation, right } = comparison;
        // For a byte that is 0 or 1 already, `x != 0` is `x`.
        let is_truth_test =
            ty == Type::I8 && relation == Relation::NotEqual && right == Operand::Int(0);
        if is_truth_test && self.ranges.interval(left, ty).is_within(Interval::new(0, 1)) {
            return Some(Value::Copy(left));
        }
        let holds = self.decide(comparison)?;
        Some(Value::Copy(Operand::Int(holds.into())))
    }
}
