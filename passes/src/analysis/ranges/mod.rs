//! Value range analysis: an interval for every integer, at every point of a function.
//!
//! A walk down the dominator tree computes an interval at each assignment, and refines it wherever
//! a branch or a check has compared the value. A loop's parameters are the difficulty, as their
//! values come round from code not yet seen. The first walk *widens* them at once to anything, and
//! notes what comes round. The next can then *narrow* them: a counter that only ever grows is at
//! least what it started at. Every walk is right by itself, so there is no fixed point to wait for.
//!
//! ```text
//!   jump loop(0)                                 first walk        second walk
//! loop(%i: i32):                                 %i in min..max    %i in 0..100
//!   branch i32 %i < 100 then body else done
//! body:                                          %i in min..99     %i in 0..99
//!   %j: i32 = %i + 1                             %j is %i + 1,     %j in 1..100
//!   jump loop(%j)                                and at most 100
//! ```

mod bounds;
mod indices;
mod induction;
mod interval;
mod joins;
mod known;
mod parameters;
mod transfer;

use dana_ir::cfg::*;
use dana_ir::scalar::Type;

pub use self::indices::ELEMENT_SIZE_LIMIT;
use self::indices::Indices;
pub use self::induction::{Induction, Trend};
pub use self::interval::Interval;
use self::joins::Joins;
use self::known::Known;
use self::parameters::Parameters;
use self::transfer::transfer;
use super::block_id::BlockId;
use super::control_flow::ControlFlow;
use super::facts;

/// There is a walk for each level of nested loops, up to this many, and then the last walk.
const MOST_EARLY_WALKS: u32 = 2;

pub struct Ranges<'a> {
    flow: &'a ControlFlow,
    known: Known,
    parameters: Parameters,
    joins: Joins,
    indices: Indices,
}

impl<'a> Ranges<'a> {
    /// The bounds that hold of each temporary wherever it is used.
    pub fn everywhere(function: &Function<Ssa>, flow: &'a ControlFlow) -> Ranges<'a> {
        let mut ranges = Ranges::prepare(function, flow);
        ranges.walk(function);
        ranges
    }

    /// Makes all the walks but the last. The caller makes that one, with `enter`, `step` and
    /// `leave`, and so can ask what holds at each point.
    pub fn prepare(function: &Function<Ssa>, flow: &'a ControlFlow) -> Ranges<'a> {
        let mut ranges = Ranges {
            flow,
            known: Known::nothing(&function.temps),
            parameters: Parameters::default(),
            joins: Joins::new(flow),
            indices: Indices::new(&function.temps),
        };
        let deepest = flow.nest.depths.values().iter().copied().max().unwrap_or(0);
        for _ in 0..deepest.min(MOST_EARLY_WALKS) {
            ranges.walk(function);
            ranges.parameters.start_next_walk();
        }
        ranges
    }

    fn walk(&mut self, function: &Function<Ssa>) {
        for &block in &self.flow.dominators.preorder {
            self.enter(&function.blocks, block);
            for inst in &function.blocks[block].code {
                self.step(inst);
            }
            self.leave(&function.blocks, block);
        }
        self.known.table.leave_all();
    }

    /// Takes in what the edges into the block say.
    pub fn enter(&mut self, blocks: &[Block<Ssa>], block: BlockId) {
        self.known.table.enter(block, &self.flow.dominators);
        if let Some((comparison, holds)) = facts::on_entry(blocks, block, self.flow) {
            self.known.assume(comparison, holds);
        }
        self.joins.enter(block, &mut self.known);
        self.parameters.enter(blocks, block, self.flow, &mut self.known);
    }

    /// Takes in what holds once the instruction has run.
    pub fn step(&mut self, inst: &Inst) {
        if let Some(comparison) = self.indices.implied_by(inst) {
            self.known.assume(comparison, true);
        }
        match *inst {
            Inst::Assign { dest, ty, ref value, .. } if !ty.is_float() => {
                let bounds = transfer(value, ty, &self.known);
                self.known.table.define(dest, bounds);
                self.indices.record(dest, value);
            }
            Inst::Check { holds, .. } => self.known.assume(holds, true),
            _ => {}
        }
    }

    /// Hands what is known on to the block's successors.
    pub fn leave(&mut self, blocks: &[Block<Ssa>], block: BlockId) {
        self.joins.leave(block, self.flow, &self.known);
        self.parameters.leave(blocks, block, self.flow, &self.known);
    }

    pub fn interval(&self, operand: Operand, ty: Type) -> Interval {
        self.known.interval(operand, ty)
    }

    /// Whether the comparison holds, if the bounds tell.
    pub fn decide(&self, comparison: Comparison) -> Option<bool> {
        self.known.decide(comparison)
    }

    /// If the value stays close to a loop's parameter that moves just one way.
    pub fn induction(&self, operand: Operand) -> Option<Induction> {
        let drift = self.known.table[operand.temp()?]?.drift?;
        Induction::of(drift, self.parameters.trend(drift.from)?)
    }
}
