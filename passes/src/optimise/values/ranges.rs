//! Removes the checks and branches whose outcome follows from bounds on their operands.
//!
//! A counter that starts at zero, only grows, and has just been found to be under 100 is a good index
//! for an array of 100. And a value that cannot be negative may be divided as unsigned, which is cheaper.
//!
//! ```text
//!   branch i32 %i < 100 then body else done        branch i32 %i < 100 then body else done
//! body:                                          body:
//!   check i32 %i <u 100 else out-of-bounds         %r: i32 = %i remu 8
//!   %r: i32 = %i rem 8
//! ```
//!
//! A check that may fail stays where it is, so the same error is reported as before.

use dana_ir::cfg::*;
use dana_ir::scalar::{BinaryOp, Conversion, Relation, Type};

use crate::analysis::block_id::BlockId;
use crate::analysis::control_flow::ControlFlow;
use crate::analysis::facts::{self, Facts};
use crate::analysis::ranges::{Interval, Ranges};
use crate::optimise::edit::{arrange, each, settle};

pub fn ranges(program: Program<Ssa>) -> Program<Ssa> {
    each(program, |function, flow| {
        let mut known =
            Known { ranges: Ranges::prepare(function, flow), facts: Facts::default(), flow };
        let mut outcomes = Vec::new();
        for &index in &flow.dominators.preorder {
            known.ranges.enter(&function.blocks, index);
            if let Some((comparison, holds)) = facts::on_entry(&function.blocks, index, flow) {
                known.facts.learn(comparison, holds, index, flow);
            }
            function.blocks[index].code.retain_mut(|inst| {
                let is_needless =
                    matches!(*inst, Inst::Check { holds, .. } if known.decide(holds, index) == Some(true));
                if let Inst::Assign { ty, value, .. } = inst
                    && let Some(cheaper) = known.cheaper(value, *ty, index)
                {
                    *value = cheaper;
                }
                known.ranges.step(inst);
                !is_needless
            });
            outcomes.extend(
                function.blocks[index]
                    .exit
                    .comparison()
                    .and_then(|it| Some((index, known.decide(it, index)?))),
            );
            if let Exit::Branch { comparison, .. } = &mut function.blocks[index].exit
                && flow.nest.is_header[index]
            {
                comparison.relation = known.as_order(*comparison).unwrap_or(comparison.relation);
            }
            known.ranges.leave(&function.blocks, index);
        }
        if !outcomes.is_empty() {
            outcomes
                .into_iter()
                .for_each(|(index, holds)| settle(&mut function.blocks[index].exit, holds));
            arrange(function);
        }
    })
}

struct Known<'a> {
    ranges: Ranges<'a>,
    facts: Facts,
    flow: &'a ControlFlow,
}

impl Known<'_> {
    /// Intervals cannot say `i < n`, but a branch may have; and if `i` is not negative, that is `i <u n`.
    fn decide(&self, comparison: Comparison, block: BlockId) -> Option<bool> {
        self.ranges.decide(comparison).or_else(|| {
            let (plain, sense) = facts::plainest(comparison);
            let signed = Comparison { relation: Relation::Less, ..plain };
            let is_below = plain.relation == Relation::Below
                && self.ranges.interval(plain.left, plain.ty).is_natural()
                && self.facts.recall(signed, block, self.flow)?;
            is_below.then_some(sense)
        })
    }

    /// A counter that cannot pass its limit equals it just when it is not short of it. Other passes
    /// know more about loops that end that way.
    fn as_order(&self, Comparison { ty, left, relation, right }: Comparison) -> Option<Relation> {
        let (left, right) = (self.ranges.interval(left, ty), self.ranges.interval(right, ty));
        let short_of_it = match () {
            _ if ty.is_float() => return None,
            _ if left.high <= right.low => Relation::Less,
            _ if left.low >= right.high => Relation::Greater,
            _ => return None,
        };
        match relation {
            Relation::NotEqual => Some(short_of_it),
            Relation::Equal => short_of_it.negated(),
            _ => None,
        }
    }

    fn cheaper(&self, value: &Value, ty: Type, block: BlockId) -> Option<Value> {
        let is_natural =
            |operand, ty: Type| !ty.is_float() && self.ranges.interval(operand, ty).is_natural();
        Some(match *value {
            Value::Binary { left, op, right }
                if op.is_division() && is_natural(left, ty) && is_natural(right, ty) =>
            {
                match op {
                    BinaryOp::Div | BinaryOp::DivUnsigned => {
                        Value::Binary { left, op: BinaryOp::DivUnsigned, right }
                    }
                    _ if self.ranges.interval(left, ty).high
                        < self.ranges.interval(right, ty).low =>
                    {
                        Value::Copy(left)
                    }
                    _ => Value::Binary { left, op: BinaryOp::RemUnsigned, right },
                }
            }
            Value::Convert { conversion: Conversion::SignExtend, from, operand }
                if is_natural(operand, from) =>
            {
                Value::Convert { conversion: Conversion::ZeroExtend, from, operand }
            }
            Value::Flag(Comparison {
                ty: Type::I8,
                left,
                relation: Relation::NotEqual,
                right: Operand::Int(0),
            }) if self.ranges.interval(left, Type::I8).is_within(Interval::new(0, 1)) => {
                Value::Copy(left)
            }
            Value::Flag(comparison) => {
                Value::Copy(Operand::Int(self.decide(comparison, block)?.into()))
            }
            _ => return None,
        })
    }
}
