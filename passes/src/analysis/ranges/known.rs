//! The bounds that hold at the current point of a walk, and how comparisons refine them.

use dana_ir::Temps;
use dana_ir::cfg::{Comparison, Operand};
use dana_ir::scalar::{Relation, Type};

use super::bounds::Bounds;
use super::interval::Interval;
use crate::analysis::scoped::Scoped;

pub struct Known {
    /// A temporary without bounds may be anything.
    pub table: Scoped<Option<Bounds>>,
}

impl Known {
    pub fn nothing(temps: &Temps) -> Known {
        Known { table: Scoped::new(temps.map(None)) }
    }

    pub fn bounds(&self, operand: Operand, ty: Type) -> Bounds {
        match operand {
            Operand::Int(value) => Interval::only(ty.signed(value)).into(),
            Operand::Temp(temp) if let Some(bounds) = self.table[temp] => bounds,
            _ => Interval::all(ty).into(),
        }
    }

    pub fn interval(&self, operand: Operand, ty: Type) -> Interval {
        self.bounds(operand, ty).interval
    }

    /// A comparison fails if no values satisfy it, and holds if none satisfy its opposite.
    pub fn decide(&self, comparison: Comparison) -> Option<bool> {
        let Comparison { ty, left, relation, right } = comparison;
        if ty.is_float() {
            return None;
        }
        let left = self.interval(left, ty);
        let right = self.interval(right, ty);
        if let Some(op) = relation.checked_operation() {
            let always_fits = left.binary(op, right, ty).is_some();
            return if always_fits { Some(true) } else { None };
        }
        let is_impossible = |relation| left.such_that(relation, right).is_none();
        if is_impossible(relation) {
            Some(false)
        } else if is_impossible(comparison.negated()?.relation) {
            Some(true)
        } else {
            None
        }
    }

    /// Refines both operands by the comparison's outcome, in the blocks that this one dominates.
    pub fn assume(&mut self, comparison: Comparison, holds: bool) {
        for operand in [comparison.left, comparison.right] {
            if let Operand::Temp(temp) = operand
                && let Some(bounds) = self.refined(operand, comparison, holds)
            {
                self.table.set(temp, Some(bounds));
            }
        }
    }

    /// What the comparison's outcome says of the operand, if it is one of its two.
    pub fn refined(&self, operand: Operand, comparison: Comparison, holds: bool) -> Option<Bounds> {
        // Restate it as something true, with the operand on the left.
        let truth = if holds { comparison } else { comparison.negated()? };
        let truth = if truth.left == operand { truth } else { truth.swapped()? };
        let Comparison { ty, left, relation, right } = truth;
        if left != operand || ty.is_float() {
            return None;
        }
        let bounds = self.bounds(operand, ty);
        let other = self.interval(right, ty);
        let interval = if relation == Relation::SumFits && other.is_natural() {
            let largest = Interval::only(Interval::all(ty).high - other.low);
            bounds.interval.such_that(Relation::LessOrEqual, largest)?
        } else {
            bounds.interval.such_that(relation, other)?
        };
        Some(Bounds { interval, ..bounds })
    }
}
