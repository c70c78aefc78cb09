//! The bounds of a block's parameters: the join of the arguments that the jumps to it pass.

use dana_ir::Temp;
use dana_ir::cfg::{Block, Parameter, Ssa};
use rustc_hash::FxHashMap;

use super::bounds::Bounds;
use super::induction::{Narrowed, Trend, final_value, narrow};
use super::interval::Interval;
use super::known::Known;
use crate::analysis::block_id::BlockId;
use crate::analysis::control_flow::ControlFlow;

#[derive(Default)]
pub struct Parameters {
    passed: FxHashMap<Temp, Passed>,
}

/// What the jumps to its block give a parameter.
#[derive(Default)]
struct Passed {
    /// All that this walk has passed along forward edges.
    forward: Option<Bounds>,
    /// All that it has passed along back edges.
    backward: Option<Bounds>,
    /// What the walk before passed along back edges.
    came_round: Option<Bounds>,
    trend: Option<Trend>,
}

impl Parameters {
    /// Gives each of the block's parameters its bounds.
    pub fn enter(
        &mut self,
        blocks: &[Block<Ssa>],
        block: BlockId,
        flow: &ControlFlow,
        known: &mut Known,
    ) {
        for &parameter in &blocks[block].parameters {
            let Parameter { temp, ty } = parameter;
            let passed = self.passed.entry(temp).or_default();
            if !flow.nest.is_header[block] {
                known.table.define(temp, passed.forward);
                continue;
            }
            let Narrowed { interval, trend } = match (passed.forward, passed.came_round) {
                (Some(first), Some(again)) => {
                    let last = final_value(temp, block, blocks, flow, known);
                    narrow(parameter, first.interval, again, last)
                }
                // Widening: until we know what comes round, it may be anything.
                _ => Narrowed { interval: Interval::all(ty), trend: None },
            };
            passed.trend = trend;
            known.table.define(temp, Some(Bounds::of_loop_parameter(temp, interval)));
        }
    }

    /// Passes the bounds of the arguments along each edge that leaves the block.
    pub fn leave(
        &mut self,
        blocks: &[Block<Ssa>],
        block: BlockId,
        flow: &ControlFlow,
        known: &Known,
    ) {
        let exit = &blocks[block].exit;
        // A branch takes its first edge if its comparison holds.
        for (edge, holds) in exit.targets().zip([true, false]) {
            let successor = flow.cfg.block_of(edge.label);
            for (parameter, &argument) in blocks[successor].parameters.iter().zip(&edge.arguments) {
                let refined =
                    exit.comparison().and_then(|test| known.refined(argument, test, holds));
                let bounds = refined.unwrap_or_else(|| known.bounds(argument, parameter.ty));
                let Passed { forward, backward, .. } =
                    self.passed.entry(parameter.temp).or_default();
                let so_far = if successor > block { forward } else { backward };
                *so_far = Some(match *so_far {
                    Some(earlier) => earlier.join(bounds),
                    None => bounds,
                });
            }
        }
    }

    pub fn start_next_walk(&mut self) {
        for passed in self.passed.values_mut() {
            passed.forward = None;
            passed.came_round = passed.backward.take();
        }
    }

    pub fn trend(&self, parameter: Temp) -> Option<Trend> {
        self.passed.get(&parameter)?.trend
    }
}
