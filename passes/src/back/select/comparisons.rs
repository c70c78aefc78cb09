//! Comparisons. One instruction sets the flags, and whoever comes next asks them a question.

use dana_ir::cfg::{self, Comparison};
use dana_ir::scalar::{Relation, Type};
use dana_ir::x86::*;

use super::selector::{Selector, virtual_register, working_size};

impl Selector<'_> {
    /// Sets the flags, and gives the condition that is true of them if the comparison holds.
    pub fn compare(&mut self, comparison: Comparison) -> Condition {
        if comparison.ty.is_float() {
            return self.compare_floats(comparison);
        }
        let Comparison { ty, left, relation, right } = with_constant_second(comparison);
        let (op, condition) = match relation {
            Relation::Equal => (BinaryOp::Cmp, Condition::E),
            Relation::NotEqual => (BinaryOp::Cmp, Condition::Ne),
            Relation::Less => (BinaryOp::Cmp, Condition::L),
            Relation::LessOrEqual => (BinaryOp::Cmp, Condition::Le),
            Relation::Greater => (BinaryOp::Cmp, Condition::G),
            Relation::GreaterOrEqual => (BinaryOp::Cmp, Condition::Ge),
            Relation::Below => (BinaryOp::Cmp, Condition::B),
            Relation::BelowOrEqual => (BinaryOp::Cmp, Condition::Be),
            Relation::Above => (BinaryOp::Cmp, Condition::A),
            Relation::AboveOrEqual => (BinaryOp::Cmp, Condition::Ae),
            Relation::DifferenceFits => (BinaryOp::Cmp, Condition::No),
            Relation::SumFits => (BinaryOp::Add, Condition::No),
            Relation::ProductFits => (BinaryOp::Imul, Condition::No),
        };
        let source = self.source(right, ty);
        let dest = if op == BinaryOp::Cmp {
            self.register(left, ty)
        } else {
            // To see whether a result fits, compute it somewhere harmless.
            let trial = self.scratch(ty);
            self.put(trial, left, ty);
            trial
        };
        self.emit(Op::binary(op, ty.into(), dest, source));
        condition
    }

    /// Starts from one of the two values, and overwrites it with the other if the flags say so.
    pub fn choose(&mut self, dest: Reg<Selected>, ty: Type, choice: cfg::Choice) {
        let mut condition = self.compare(choice.comparison);
        let mut start = choice.otherwise;
        let mut other = choice.then;
        // `cmov` cannot take a constant, and a value that is in `dest` already is the best start.
        if other.temp().is_none_or(|temp| virtual_register(temp, ty) == dest) {
            std::mem::swap(&mut start, &mut other);
            condition = condition.opposite();
        }
        let source = self.register(other, ty);
        let work = if source == dest { self.scratch(ty) } else { dest };
        self.put(work, start, ty);
        let size = working_size(ty);
        self.emit(Op::Cmov { condition, size, dest: work, source: source.into() });
        self.copy(dest, work);
    }

    /// A NaN makes the flags say "below" and "equal" at once, so we only ever ask about "above".
    fn compare_floats(&mut self, comparison: Comparison) -> Condition {
        let Comparison { ty, left, relation, right } = comparison;
        let mut first = self.register(left, ty);
        let mut second = self.register(right, ty);
        if matches!(relation, Relation::Less | Relation::LessOrEqual) {
            std::mem::swap(&mut first, &mut second);
        }
        self.emit(Op::binary(BinaryOp::Fcmp, ty.into(), first, second));
        match relation {
            Relation::Less | Relation::Greater => Condition::A,
            Relation::LessOrEqual | Relation::GreaterOrEqual => Condition::Ae,
            _ => {
                // Equality takes two questions: equal, and not a NaN.
                let equal = self.scratch(Type::I8);
                let ordered = self.scratch(Type::I8);
                self.emit(Op::Set { condition: Condition::E, dest: equal });
                self.emit(Op::Set { condition: Condition::Np, dest: ordered });
                self.emit(Op::binary(BinaryOp::Test, Size::Byte, equal, ordered));
                if relation == Relation::Equal { Condition::Ne } else { Condition::E }
            }
        }
    }
}

/// In `cmp` a constant can only stand second, so `1 < x` becomes `x > 1`.
fn with_constant_second(comparison: Comparison) -> Comparison {
    let Comparison { ty, left, relation, right } = comparison;
    match (left, relation.swapped()) {
        (cfg::Operand::Int(_), Some(relation)) => {
            Comparison { ty, left: right, relation, right: left }
        }
        _ => comparison,
    }
}
