//! Runs a series of our own local passes, which hand the program straight on to one another.
//!
//! A large program goes through them in batches of a few functions. A batch
//! stays in the processor's cache from the first pass to the last, and each core can take one.

use std::time::{Duration, Instant};

use dana_ir::Options;
use dana_ir::diagnostic::Report;

use super::step::call;
use crate::error::Error;
use crate::pipeline::{Pass, Program};

/// The program after the passes, and each pass's time over all batches.
pub fn run(
    passes: &[Pass],
    mut program: Program,
    options: &Options,
) -> Result<(Program, Vec<Duration>), Error> {
    let through_all = |mut batch: Program| {
        let mut times = Vec::with_capacity(passes.len());
        for pass in passes {
            let started = Instant::now();
            batch = call(pass, batch, options, &mut Report::default())?;
            times.push(started.elapsed());
        }
        Ok::<_, Error>((batch, times))
    };

    let batches = program.take_batches();
    let (mut program, mut totals) = through_all(program)?;
    for finished in dana_passes::in_parallel(batches, through_all) {
        let (batch, times) = finished?;
        program.add_batch(batch);
        totals.iter_mut().zip(times).for_each(|(total, time)| *total += time);
    }
    Ok((program, totals))
}
