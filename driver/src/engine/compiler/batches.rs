//! Runs a series of our own local passes, which hand the program straight on to one another.
//!
//! A large program goes through them in batches of a few functions. A batch stays in the processor's cache
//! from the first pass to the last, and each core can take one.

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

    // What is left of the program goes first, as it may be the largest part.
    let batches = program.take_batches();
    let parts = crate::parallel::in_parallel(
        std::iter::once(program).chain(batches).collect(),
        through_all,
    );
    let (mut parts, times): (Vec<_>, Vec<_>) = parts.into_iter().collect::<Result<_, _>>()?;
    let mut program = parts.remove(0);
    program.return_batches(parts);
    Ok((
        program,
        (0..passes.len()).map(|pass| times.iter().map(|times| times[pass]).sum()).collect(),
    ))
}

#[cfg(test)]
mod tests {
    use dana_ir::Options;

    use crate::pipeline::Language;
    use crate::{Compiler, Input, fuzz, with_large_stack};

    /// Random programs as the units of one, with enough functions among them to be cut into batches.
    fn large_program() -> String {
        let (mut units, mut calls) = (String::new(), String::new());
        for seed in 0..70 {
            let program =
                fuzz::Generator::new(Language::named("dana").unwrap(), true).unwrap().program(seed);
            let program = program.replacen("def main", &format!("def part{seed}"), 1);
            units.extend(program.lines().map(|line| format!("  {line}\n")));
            calls += &format!("  part{seed}\n  part{seed}\n");
        }
        format!("def main\n{units}{calls}")
    }

    #[test]
    fn a_function_that_comes_out_of_a_block_does_not_take_the_place_of_another() {
        let writer = |name: &str, code| {
            format!("function {name}() {{ (call library:write_byte {code}) }}\n")
        };
        let inner = format!("if when (== i32 0 0) {{ {} (call inner) }}\n", writer("inner", 33));
        let others: String = (0..70).map(|it| writer(&format!("f{it}"), 48 + it)).collect();
        let text = format!(
            "# dana-ir after=desugar\nentry m function m() {{ {inner}{others} (call f0) (call f69) }}"
        );
        let compiler = Compiler::new(&Input::from_text("t.ir", &text)).unwrap();
        assert_eq!(compiler.run_after("conditions", b"").unwrap().output, b"!0u");
    }

    #[test]
    fn a_local_pass_makes_the_same_of_batches_as_of_the_whole() {
        let input = Input::from_text("large.dana", &large_program());
        for optimise in [false, true] {
            let mut options = Options::default();
            options.optimise = optimise;
            let batched = Compiler::with_options(&input, options).unwrap();
            let mut whole = batched.clone();
            whole.pipeline.passes.iter_mut().for_each(|pass| pass.is_local = false);
            with_large_stack(|| {
                let (mut ours, mut theirs) = (batched.start.clone(), whole.start.clone());
                for pass in ["conditions", "cfg", "emit"] {
                    let end = whole.pipeline.count_through(pass).unwrap();
                    (ours, theirs) =
                        (batched.advance(ours, end).unwrap(), whole.advance(theirs, end).unwrap());
                    assert!(ours.to_string() == theirs.to_string(), "they differ after `{pass}`");
                }
                assert!(ours.to_string().matches("@function").count() >= 64);
            });
        }
    }
}
