//! The built-in programs, from which an assignment takes those that its pass really changes or rejects.
//!
//! They are the project's examples, the programs that show its errors, and some that were written to catch
//! the usual mistakes in a pass. A file's extension tells its language.

use super::case::{Case, Demand, Program};
use super::{embedded, workers};
use crate::compiler::Choices;
use crate::error::{Cause, Error};
use crate::fuzz;
use crate::input::Input;
use crate::pipeline::{Language, Pipeline};

/// Errors with these codes are about the reference's own limits, which a student's pass need not share.
const LIMITS: &str = "E05";

/// How many programs are generated for each that is wanted, before giving up.
const TRIES: usize = 20;

/// The valid cases from easy to hard, at most `most` of them, and then up to half as many invalid ones.
pub fn cases(pass: &str, pipeline: &Pipeline, most: usize) -> Result<Vec<Case>, Error> {
    let language = pipeline.language;
    let valid = programs(embedded::folder("cases").chain(embedded::folder("examples")).collect(), language);
    let mut cases = take(valid, most, Demand::Work, pass, pipeline)?;
    if !cases.is_empty() && pipeline.passes[pipeline.index_of(pass)?].reports {
        let errors =
            embedded::folder("errors").filter(|(path, _)| path.starts_with('E') && !path.starts_with(LIMITS));
        let mut invalid = programs(errors.collect(), language);
        for Program { name, .. } in &mut invalid {
            *name = format!("invalid-{}", name.split_once('-').map_or(&**name, |(_, what)| what));
        }
        cases.extend(take(invalid, cases.len().div_ceil(2), Demand::Rejection, pass, pipeline)?);
    }
    Ok(cases)
}

/// So many of the fuzzer's programs. Other seeds give others.
pub fn generated(pass: &str, pipeline: &Pipeline, count: usize, seed: u64) -> Result<Vec<Case>, Error> {
    if count > 0 && pipeline.language.name != "dana" {
        return Err(Error::usage("only Dana programs can be generated"));
    }
    let mut seeds = fastrand::Rng::with_seed(seed);
    let programs = std::iter::repeat_with(|| {
        let source = fuzz::program(pipeline.language, seeds.u64(..), !pipeline.options.unchecked)
            .expect("Dana has a generator");
        Program {
            name: "generated".into(),
            source: Input::from_text("generated.dana", &source),
            input: Vec::new(),
        }
    });
    take(programs.take(count.saturating_mul(TRIES)), count, Demand::Work, pass, pipeline)
}

/// Whether the program was written to teach one point. Students need to see those.
pub fn is_lesson(program: &Program) -> bool {
    embedded::folder("cases").any(|(path, _)| path == program.source.name())
}

/// The smallest first.
fn programs(files: Vec<(&str, &[u8])>, language: &Language) -> Vec<Program> {
    let program = |&(path, bytes): &(&str, &[u8])| {
        let stem = path.strip_suffix(language.extension)?.strip_suffix('.')?;
        let input = files.iter().find(|(other, _)| other.strip_suffix(".input") == Some(stem));
        Some(Program {
            name: stem.rsplit('/').next()?.into(),
            source: Input::from_bytes(path, bytes),
            input: input.map_or(Vec::new(), |(_, bytes)| bytes.to_vec()),
        })
    };
    let mut programs: Vec<_> = files.iter().filter_map(program).collect();
    programs.sort_by_key(|program| program.source.text().len());
    programs
}

/// The first programs that make this demand of the pass. No more are compiled than might be needed.
fn take(
    programs: impl IntoIterator<Item = Program>,
    most: usize,
    demand: Demand,
    pass: &str,
    pipeline: &Pipeline,
) -> Result<Vec<Case>, Error> {
    let choices =
        &Choices { language: Some(pipeline.language), options: pipeline.options.clone(), next_pass: None };
    let (mut programs, mut cases) = (programs.into_iter(), Vec::<Case>::new());
    loop {
        let batch: Vec<_> = programs.by_ref().take(most - cases.len()).collect();
        if batch.is_empty() {
            cases.sort_by_key(Case::size);
            return Ok(cases);
        }
        for case in workers::map(&batch, None, |program| Case::prepare(program.clone(), pass, choices)) {
            match case {
                Ok(case) if case.demand == demand => cases.push(case),
                Err(error) if *error.cause() == Cause::Bug => return Err(error),
                _ => {}
            }
        }
    }
}
