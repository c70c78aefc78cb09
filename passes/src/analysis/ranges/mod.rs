//! Bounds on every integer, at every point of a function.
//!
//! A walk down the dominator tree computes an interval at each assignment, and narrows it wherever a
//! branch or a check has compared the value. A loop's parameters are the difficulty, as their values
//! come round from code not yet seen. The first walk lets them be anything, and notes what comes
//! round. The next can then do better: a counter that only ever grows is at least what it started at.
//! Every walk is right by itself, so there is no fixed point to wait for.

mod bounds;
mod interval;

use dana_ir::cfg::*;
use dana_ir::scalar::{BinaryOp, Conversion, Relation, Type};
use dana_ir::{Temp, TempMap};
use smallvec::SmallVec;

pub use self::bounds::Trend;
use self::bounds::{Bounds, Drift, in_loop};
pub use self::interval::Interval;
use super::block_id::{BlockId, BlockMap};
use super::control_flow::ControlFlow;
use super::facts;
use super::scoped::Scoped;

type Findings = SmallVec<[(Temp, Bounds); 1]>;

pub struct Ranges<'a> {
    flow: &'a ControlFlow,
    known: Scoped<Option<Bounds>>,
    /// Few temporaries are parameters, so each has this in a box.
    passed: TempMap<Option<Box<Passed>>>,
    /// For each block where paths meet, what all of them so far have found out since they parted.
    agreed: BlockMap<Option<Findings>>,
    /// For each step on the way to an element's address, the element's index.
    indices: TempMap<Option<Temp>>,
}

/// What the jumps to its block give a parameter.
#[derive(Clone, Default)]
struct Passed {
    /// All that this walk has passed along forward edges, and along backward ones.
    forward: Option<Bounds>,
    backward: Option<Bounds>,
    /// What came round in the walk before.
    returning: Option<Bounds>,
    trend: Option<Trend>,
}

impl<'a> Ranges<'a> {
    /// Makes all the walks but the last. The caller makes that one, with `enter`, `step` and `leave`.
    pub fn prepare(function: &Function<Ssa>, flow: &'a ControlFlow) -> Ranges<'a> {
        let temps = &function.temps;
        let mut ranges = Ranges {
            flow,
            known: Scoped::new(temps.map(None)),
            passed: temps.map(None),
            agreed: flow.cfg.map(None),
            indices: temps.map(None),
        };
        for _ in 0..flow.nest.depths.values().iter().max().map_or(0, |&deepest| deepest.min(2)) {
            ranges.walk(function);
            for temp in temps.iter() {
                if let Some(passed) = &mut ranges.passed[temp] {
                    (passed.forward, passed.returning) = (None, passed.backward.take());
                }
            }
        }
        ranges
    }

    /// The bounds that hold of each temporary wherever it is used.
    pub fn everywhere(function: &Function<Ssa>, flow: &'a ControlFlow) -> Ranges<'a> {
        let mut ranges = Ranges::prepare(function, flow);
        ranges.walk(function);
        ranges
    }

    fn walk(&mut self, function: &Function<Ssa>) {
        for &index in &self.flow.dominators.preorder {
            self.enter(&function.blocks, index);
            function.blocks[index].code.iter().for_each(|inst| self.step(inst));
            self.leave(&function.blocks, index);
        }
        self.known.leave_all();
    }

    pub fn interval(&self, operand: Operand, ty: Type) -> Interval {
        self.bounds(operand, ty).interval
    }

    /// If the value stays close to a loop's parameter that moves just one way: that parameter, the most
    /// that the value exceeds it by, and the way.
    pub fn trend(&self, operand: Operand) -> Option<(Temp, i64, Trend)> {
        let drift = self.known[operand.temp()?]?
            .drift
            .filter(|it| it.by.is_within(Interval::new(-1 << 16, 1 << 16)))?;
        Some((drift.from, drift.by.high, self.passed[drift.from].as_ref()?.trend?))
    }

    fn bounds(&self, operand: Operand, ty: Type) -> Bounds {
        match operand {
            Operand::Int(value) => Interval::only(ty.signed(value)).into(),
            Operand::Temp(temp) if let Some(bounds) = self.known[temp] => bounds,
            _ => Interval::all(ty).into(),
        }
    }

    /// Whether the comparison holds, if the bounds tell.
    pub fn decide(&self, comparison: Comparison) -> Option<bool> {
        let Comparison { ty, left, relation, right } =
            Some(comparison).filter(|it| !it.ty.is_float())?;
        let (left, right) = (self.interval(left, ty), self.interval(right, ty));
        match (relation.checked_operation(), comparison.negated()) {
            (Some(op), _) => left.binary(op, right, ty).map(|_| true),
            _ if left.such_that(relation, right).is_none() => Some(false),
            (_, opposite) => left.such_that(opposite?.relation, right).is_none().then_some(true),
        }
    }

    pub fn enter(&mut self, blocks: &[Block<Ssa>], block: BlockId) {
        self.known.enter(block, &self.flow.dominators);
        if let Some((comparison, holds)) = facts::on_entry(blocks, block, self.flow) {
            self.assume(comparison, holds);
        }
        self.agreed[block]
            .take()
            .into_iter()
            .flatten()
            .for_each(|(temp, bounds)| self.known.set(temp, Some(bounds)));
        for &Parameter { temp, ty } in &blocks[block].parameters {
            let Passed { forward: mut bounds, returning, .. } = *self.passed_to(temp);
            if self.flow.nest.is_header[block] {
                let (interval, trend) =
                    bounds.zip(returning).map_or((Interval::all(ty), None), |(first, again)| {
                        in_loop(temp, ty, first.interval, again, self.goal(blocks, block, temp))
                    });
                self.passed_to(temp).trend = trend;
                bounds = Some(Bounds {
                    interval,
                    drift: Some(Drift { from: temp, by: Interval::only(0), may_wrap: false }),
                });
            }
            self.known.define(temp, bounds);
        }
    }

    fn passed_to(&mut self, parameter: Temp) -> &mut Passed {
        self.passed[parameter].get_or_insert_default()
    }

    /// The value of the header's parameter at which its loop ends, if it tests for just one.
    fn goal(&self, blocks: &[Block<Ssa>], header: BlockId, parameter: Temp) -> Option<Interval> {
        let Comparison { ty, left, relation, right } = blocks[header].exit.comparison()?;
        let side = [Relation::Equal, Relation::NotEqual].iter().position(|&it| it == relation)?;
        let leaves = !self
            .flow
            .is_inside(blocks[header].exit.targets().nth(side)?.label, self.flow.loop_at(header));
        let is_fixed = !blocks[header].dests().any(|dest| right.temp() == Some(dest.temp));
        (left.temp() == Some(parameter) && leaves && is_fixed).then(|| self.interval(right, ty))
    }

    pub fn step(&mut self, inst: &Inst) {
        // No object is so large that an index into it could be negative, or the largest integer.
        if let Some(index) =
            inst.access().and_then(|(address, _)| self.indices[address.base.temp()?])
        {
            let (left, right) = (Operand::Temp(index), Operand::Int(i32::MAX.into()));
            self.assume(Comparison { ty: Type::I32, left, relation: Relation::Below, right }, true);
        }
        match *inst {
            Inst::Assign { dest, ty, ref value, .. } if !ty.is_float() => {
                self.known.define(dest, self.value(value, ty));
                self.indices[dest] = self.index_in(value);
            }
            Inst::Check { holds, .. } => self.assume(holds, true),
            _ => {}
        }
    }

    /// Follows the steps by which `arrays` finds an element.
    fn index_in(&self, value: &Value) -> Option<Temp> {
        match *value {
            Value::Convert { conversion: Conversion::ZeroExtend, from: Type::I32, operand } => {
                operand.temp()
            }
            Value::Binary {
                left: step,
                op: BinaryOp::Mul,
                right: Operand::Int(1..0x4000_0000),
            }
            | Value::Binary { op: BinaryOp::Add, right: step, .. } => self.indices[step.temp()?],
            _ => None,
        }
    }

    pub fn leave(&mut self, blocks: &[Block<Ssa>], block: BlockId) {
        let (exit, flow) = (&blocks[block].exit, self.flow);
        for join in
            flow.cfg.successors(block).filter(|&to| to > block && flow.entries(to).nth(1).is_some())
        {
            let with_bounds = |temp| Some((temp, self.known[temp]?));
            let own = self
                .known
                .set_below(flow.dominators.immediate[join])
                .take(4)
                .filter_map(with_bounds);
            self.agreed[join] = Some(match self.agreed[join].take() {
                None => own.collect(),
                Some(earlier) => own
                    .filter_map(|(temp, bounds)| {
                        Some((temp, bounds.or(earlier.iter().find(|it| it.0 == temp)?.1)))
                    })
                    .collect(),
            });
        }
        for (target, holds) in
            exit.targets().zip([true, false]).filter(|(it, _)| !it.arguments.is_empty())
        {
            let (to, comparison) = (self.flow.cfg.block_of(target.label), exit.comparison());
            for (parameter, &argument) in blocks[to].parameters.iter().zip(&target.arguments) {
                let bounds = comparison.and_then(|it| self.narrowed(argument, it, holds));
                let bounds = bounds.unwrap_or_else(|| self.bounds(argument, parameter.ty));
                let Passed { forward, backward, .. } = self.passed_to(parameter.temp);
                let so_far = if to > block { forward } else { backward };
                *so_far = Some(so_far.map_or(bounds, |so_far| so_far.or(bounds)));
            }
        }
    }

    fn assume(&mut self, comparison: Comparison, holds: bool) {
        for temp in [comparison.left, comparison.right].into_iter().filter_map(Operand::temp) {
            if let Some(bounds) = self.narrowed(Operand::Temp(temp), comparison, holds) {
                self.known.set(temp, Some(bounds));
            }
        }
    }

    /// What the comparison's outcome says of the operand, if it is one of its two.
    fn narrowed(&self, operand: Operand, comparison: Comparison, holds: bool) -> Option<Bounds> {
        let truth = if holds { comparison } else { comparison.negated()? };
        let truth = if truth.left == operand { truth } else { truth.swapped()? };
        let Comparison { ty, relation, right, .. } =
            Some(truth).filter(|it| it.left == operand && !it.ty.is_float())?;
        let (bounds, other) = (self.bounds(operand, ty), self.interval(right, ty));
        let interval = match relation {
            Relation::SumFits if other.is_natural() => bounds.interval.such_that(
                Relation::LessOrEqual,
                Interval::only(Interval::all(ty).high - other.low),
            ),
            _ => bounds.interval.such_that(relation, other),
        };
        Some(Bounds { interval: interval?, ..bounds })
    }

    fn value(&self, value: &Value, ty: Type) -> Option<Bounds> {
        let interval = match *value {
            Value::Copy(operand) => return Some(self.bounds(operand, ty)),
            Value::Binary { left, op, right } => {
                let (left, right) = (self.bounds(left, ty), self.bounds(right, ty));
                let interval = left.interval.binary(op, right.interval, ty);
                let drift = left.drift_after(op, right, interval.is_none());
                return Some(Bounds { interval: interval.unwrap_or(Interval::all(ty)), drift });
            }
            Value::Unary { op: dana_ir::scalar::UnaryOp::Neg, operand } => {
                Interval::only(0).binary(BinaryOp::Sub, self.interval(operand, ty), ty)?
            }
            Value::Convert { from, .. } if from.is_float() => return None,
            Value::Convert { conversion, from, operand } => match self.interval(operand, from) {
                old if conversion == Conversion::ZeroExtend && !old.is_natural() => {
                    Interval::new(0, from.unsigned(-1) as i64)
                }
                old => Some(old).filter(|old| old.is_within(Interval::all(ty)))?,
            },
            Value::Flag(_) => Interval::new(0, 1),
            Value::Choose(ref choice) => {
                self.interval(choice.then, ty).hull(self.interval(choice.otherwise, ty))
            }
            _ => return None,
        };
        Some(interval.into())
    }
}
