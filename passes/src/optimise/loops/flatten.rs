//! Writes out in full a small loop that runs a few times, and a known number of them.
//!
//! In each copy the counter is a constant, so its tests, its checks and its address arithmetic all
//! fold away, and a small array that it indexes may become variables.
//!
//! ```text
//! for i in 0, 1, 2:                sum := sum + a[0]
//!   sum := sum + a[i]              sum := sum + a[1]
//!                                  sum := sum + a[2]
//! ```
//!
//! This pass only makes the copies. The loop stays behind them until `constants` finds it out of reach.

use dana_ir::cfg::*;

use crate::analysis::counters::SimpleLoop;
use crate::analysis::definitions::{Definitions, size_of};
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
        let is_frequent = is_frequent[view.memory.calls.id_of(function.name)];
        let mut loops = flow
            .innermost_loops()
            .filter(|body| is_frequent || flow.nest.depths[body.header] > 1)
            .peekable();
        if loops.peek().is_none() {
            return;
        }
        let (definitions, mut labels) =
            (Definitions::of(function), Labels::avoiding(&function.blocks));
        let blocks = &function.blocks;
        let short_loops = loops.filter_map(|body| {
            let trips = SimpleLoop::of(body, blocks, flow, &definitions)?
                .test(blocks)?
                .trip_count()? as usize;
            let makes_calls =
                blocks[body].iter().flat_map(|it| &it.code).any(|inst| inst.call().is_some());
            (trips <= MOST_TRIPS && trips * size_of(&blocks[body]) <= LARGEST && !makes_calls)
                .then_some((body, trips))
        });
        for (body, trips) in short_loops.collect::<Vec<_>>() {
            peel_off(&mut function.blocks, body, trips, &mut labels);
        }
        if function.blocks.len() > flow.cfg.block_count() {
            restore_ssa(function);
        }
    })
}
