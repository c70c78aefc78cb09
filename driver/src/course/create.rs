//! Makes a new assignment: its settings, its cases, a handout and a starter.

use dana_ir::Options;

use super::case::Case;
use super::files::Files;
use super::settings::{self, Settings};
use super::starter::Starter;
use super::{handout, pool};
use crate::compiler::Choices;
use crate::error::Error;
use crate::pipeline::{LANGUAGES, Pipeline};

pub struct Request {
    pub pass: String,
    pub choices: Choices,
    pub starter: Starter,
    /// How many valid cases to take from the built-in ones, at most.
    pub cases: usize,
    /// How many programs to generate besides, and from which seed.
    pub generated: usize,
    pub seed: u64,
    /// Points for quality, besides those for correctness.
    pub quality: f64,
}

pub fn create(request: &Request) -> Result<Files, Error> {
    let (pipeline, mut cases) = first_with_work(request)?;
    let mut settings = Settings::new(&request.pass, pipeline.language.name, &pipeline.options);
    settings.points.quality = request.quality;

    let built_in = cases.len();
    cases.extend(pool::generated(&request.pass, &pipeline, request.generated, request.seed)?);

    let (mut files, mut visible, mut others) = (Files::default(), Vec::new(), 0);
    let digits = cases.len().to_string().len().max(2);
    for (number, case) in (1..).zip(&mut cases) {
        case.program.name = format!("{number:0digits$}-{}", case.program.name);
        add_case(&mut files, case, pipeline.language.extension);
        // Students see every lesson and every other built-in case. Those that are generated stay secret.
        let is_lesson = pool::is_lesson(&case.program);
        others += usize::from(!is_lesson);
        if number > built_in || (!is_lesson && others % 2 == 0) {
            settings.hidden.push(case.program.name.clone());
        } else {
            visible.push(&*case);
        }
    }
    files.add(settings::FILE, settings.write());
    files.add(
        handout::FILE,
        handout::write(&settings, &visible, request.starter, pipeline.language.extension),
    );
    files.add_folder("starter", request.starter.files(&visible));
    Ok(files)
}

fn add_case(files: &mut Files, Case { program, .. }: &Case, extension: &str) {
    files.add(format!("cases/{}.{extension}", program.name), program.source.text());
    if !program.input.is_empty() {
        files.add(format!("cases/{}.input", program.name), program.input.clone());
    }
}

/// The first pipeline in which the pass has work to do, and its cases. Nobody need say `-O` or `--lang` for that.
fn first_with_work(
    Request { pass, choices, cases: most, .. }: &Request,
) -> Result<(Pipeline, Vec<Case>), Error> {
    let mut pipelines = Vec::new();
    for language in choices.language.map_or(LANGUAGES, std::slice::from_ref) {
        for optimise in [choices.options.optimise, true] {
            let mut options: Options = choices.options.clone();
            options.optimise = optimise;
            pipelines.push(Pipeline::new(language, options)?);
        }
    }
    let (with, without): (Vec<_>, Vec<_>) = pipelines.into_iter().partition(|it| it.index_of(pass).is_ok());
    if with.is_empty() {
        let names: dana_ir::IndexSet<&str> =
            without.iter().flat_map(|it| &it.passes).map(|it| it.name.as_str()).collect();
        return Err(Error::unknown("pass", "passes", pass, names.iter().copied()));
    }
    for pipeline in with {
        let cases = pool::cases(pass, &pipeline, *most)?;
        if !cases.is_empty() {
            return Ok((pipeline, cases));
        }
    }
    Err(Error::usage(format!("none of the built-in programs gives `{pass}` anything to do")))
}
