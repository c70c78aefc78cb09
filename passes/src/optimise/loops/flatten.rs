//! Writes out in full a small loop that runs a few times, and a known number of them.
//!
//! This is *full unrolling*, of a loop with a constant *trip count*. In each copy the counter is a
//! constant, so its tests, its checks and its address arithmetic all fold away, and a small array
//! that it indexes may become variables.
//!
//! ```text
//! for i in 0, 1, 2:                sum := sum + a[0]
//!   sum := sum + a[i]              sum := sum + a[1]
//!                                  sum := sum + a[2]
//! ```
//!
//! This pass only makes the copies. The loop stays behind them until `constants` finds it out of
//! reach.

use dana_ir::cfg::*;

use crate::analysis::control_flow::{ControlFlow, Loop};
use crate::analysis::counters::SimpleLoop;
use crate::analysis::definitions::{Definitions, makes_calls, size_of};
use crate::optimise::edit::{Labels, Surveyed, peel_off};
use crate::optimise::ssa::restore_ssa;

/// The most copies, and the most instructions in all of them.
const MOST_TRIPS: usize = 9;
const LARGEST: usize = 200;

pub fn flatten(program: Program<Ssa>) -> Program<Ssa> {
    let surveyed = Surveyed::new(program);
    let is_frequent = surveyed.frequent_functions();
    surveyed.each(|function, flow, view| {
        // A short loop that is entered only once or twice takes no time to speak of.
        let is_called_often = is_frequent[view.memory.calls.id_of(function.name)];
        let is_hot = |body: &Loop| is_called_often || flow.nest.depths[body.header] > 1;
        let hot_loops: Vec<Loop> = flow.innermost_loops().filter(is_hot).collect();
        if hot_loops.is_empty() {
            return;
        }
        let definitions = Definitions::of(function);
        let mut labels = Labels::avoiding(&function.blocks);
        let blocks = &mut function.blocks;
        for body in hot_loops {
            if let Some(trips) = trip_count(body, blocks, flow, &definitions)
                && trips <= MOST_TRIPS
                && trips * size_of(&blocks[body]) <= LARGEST
                && !makes_calls(&blocks[body])
            {
                peel_off(blocks, body, trips, &mut labels);
            }
        }
        if blocks.len() > flow.cfg.block_count() {
            restore_ssa(function);
        }
    })
}

/// How many times the loop's body runs, if that is a constant.
fn trip_count(
    body: Loop,
    blocks: &[Block<Ssa>],
    flow: &ControlFlow,
    definitions: &Definitions,
) -> Option<usize> {
    let simple_loop = SimpleLoop::of(body, blocks, flow, definitions)?;
    let test = simple_loop.test(blocks)?;
    usize::try_from(test.trip_count()?).ok()
}
