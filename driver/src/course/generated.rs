//! The fuzzer's programs as cases, which no student has seen.

use super::case::{Case, Demand, Program, Rules};
use super::effect::EffectRule;
use crate::compiler::Choices;
use crate::error::Error;
use crate::fuzz;
use crate::input::Input;
use crate::pipeline::Pipeline;

pub fn cases(pass: &str, pipeline: &Pipeline, count: usize, seed: u64) -> Result<Vec<Case>, Error> {
    let mut seeds = fastrand::Rng::with_seed(seed);
    let rules = Rules { effect: EffectRule::None, registers: None };
    let cases = (0..count * 20).filter_map(|_| {
        let source = fuzz::program(seeds.u64(..), !pipeline.options.unchecked);
        let source = Input::from_text("generated.dana", &source);
        let program = Program { name: "generated".into(), source, input: Vec::new() };
        Case::prepare(program, pass, &Choices::of(pipeline), &rules).ok()
    });
    Ok(cases.filter(|case| case.demand == Demand::Work).take(count).collect())
}
