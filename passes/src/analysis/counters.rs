//! A loop's *counters*, or induction variables: the parameters that change by a constant each time round.

use dana_ir::cfg::*;
use dana_ir::scalar::{BinaryOp, Relation};

use super::definitions::Definitions;
use super::shape::{Loop, Shape, only};

/// A loop that is entered in one place and comes round in one.
pub struct Circuit {
    pub body: Loop,
    pub entry: usize,
    pub latch: usize,
    pub counters: Vec<Counter>,
}

#[derive(Clone, Copy)]
pub struct Counter {
    pub parameter: Parameter,
    pub first: Operand,
    pub step: i64,
    /// Its value for the next time round.
    pub next: Operand,
}

/// The latch goes round again if `counter.next` stands in the relation to the limit.
#[derive(Clone, Copy)]
pub struct Test {
    pub counter: Counter,
    pub relation: Relation,
    pub limit: Operand,
}

impl Circuit {
    pub fn of(
        body: Loop,
        blocks: &[Block<Ssa>],
        shape: &Shape,
        definitions: &Definitions,
    ) -> Option<Circuit> {
        let header = &blocks[body.start];
        let (entry, latch) = (only(shape.entries(body.start))?, only(shape.latches(body.start))?);
        let arguments = |from: usize| {
            Some(&blocks[from].exit.targets().find(|it| it.label == header.label)?.arguments)
        };
        let values = header.parameters.iter().zip(arguments(entry)?).zip(arguments(latch)?);
        let counters = values.filter_map(|((&parameter, &first), &next)| {
            let (from, step) = definitions.with_constant(next, BinaryOp::Add)?;
            let step = parameter.ty.signed(step);
            let is_counter =
                from.temp() == Some(parameter.temp) && (1..1 << 16).contains(&step.unsigned_abs());
            is_counter.then_some(Counter { parameter, first, step, next })
        });
        Some(Circuit { counters: counters.collect(), body, entry, latch })
    }

    pub fn counter(&self, operand: Operand) -> Option<Counter> {
        self.counters.iter().copied().find(|counter| operand.temp() == Some(counter.parameter.temp))
    }

    /// The test at the bottom, if it ends the loop once a counter has passed some limit.
    pub fn test(&self, blocks: &[Block<Ssa>]) -> Option<Test> {
        use Relation::*;
        let Exit::Branch { comparison, ref then, .. } = blocks[self.latch].exit else {
            return None;
        };
        let goes_on = if then.label == blocks[self.body.start].label {
            comparison
        } else {
            comparison.negated()?
        };
        [goes_on, goes_on.swapped()?].into_iter().find_map(
            |Comparison { left, relation, right, .. }| {
                let counter = self.counters.iter().copied().find(|counter| counter.next == left)?;
                let is_heading_there = matches!(
                    (relation, counter.step),
                    (Less | LessOrEqual, 1..) | (Greater | GreaterOrEqual, ..0)
                );
                is_heading_there.then_some(Test { counter, relation, limit: right })
            },
        )
    }
}

impl Test {
    /// How many times the body runs, if it all is constant and nothing else leaves the loop.
    pub fn trip_count(self) -> Option<i64> {
        let Counter { parameter: Parameter { ty, .. }, first, step, .. } = self.counter;
        let (Operand::Int(first), Operand::Int(limit)) = (first, self.limit) else { return None };
        let is_strict = matches!(self.relation, Relation::Less | Relation::Greater);
        let room = ty.signed(limit).checked_sub(ty.signed(first))?.checked_mul(step.signum())?;
        let count = (room.checked_sub(is_strict.into())?.max(0) / step.abs()).checked_add(1)?;
        let last = ty.signed(first).checked_add(count.checked_mul(step)?)?;
        (ty.signed(last) == last).then_some(count)
    }
}
