//! Makes a new assignment: its settings, its cases, a handout and a starter.

use dana_ir::Options;

use super::bank::{Amount, Bank, BuiltIn};
use super::case::{Case, Demand};
use super::files::Files;
use super::generated::{self, Generated};
use super::handout;
use super::settings::{self, Settings};
use super::snapshots::{self, Shipped};
use super::starter::Starter;
use super::topics::Topic;
use crate::engine::compiler::Choices;
use crate::engine::error::Error;
use crate::engine::pipeline::{LANGUAGES, Pipeline};

pub struct Request {
    pub pass: String,
    pub choices: Choices,
    pub starter: Starter,
    /// How many of the built-in cases to take, if not all.
    pub cases: Option<usize>,
    /// How many programs to generate besides, and from which seed.
    pub generated: usize,
    pub seed: u64,
    /// Points for quality, besides those for correctness.
    pub quality: f64,
    pub snapshots: Shipped,
}

pub struct Created {
    pub files: Files,
    pub warnings: Vec<String>,
}

pub fn create(request: &Request) -> Result<Created, Error> {
    let amount = request.cases.map_or(Amount::All, Amount::Easiest);
    let (pipeline, Bank { topics, cases: built_in, complaints }) =
        first_with_work(request, amount)?;
    let mut settings = Settings::new(&request.pass, pipeline.language.name, &pipeline.options);
    settings.points.quality = request.quality;
    settings.snapshots = request.snapshots;
    settings.topics =
        topics.into_iter().map(|topic| Topic { cases: Vec::new(), ..topic }).collect();
    let others: Vec<&Case> = built_in.iter().map(|built_in| &built_in.case).collect();
    let Generated { cases: generated, novel } =
        generated::cases(&request.pass, &pipeline, &others, request.generated, request.seed)?;
    let mut warnings = complaints;
    if novel < generated.len() {
        let count = generated.len() - novel;
        warnings.push(format!(
            "{count} of the generated cases catch no planted bug that the others miss; they are \
             only secret"
        ));
    }

    let digits = (built_in.len() + generated.len()).to_string().len().max(2);
    let mut files = Files::default();
    let mut count = 0;
    let mut add = |case: &mut Case| {
        count += 1;
        let mark = if case.demand == Demand::Rejection { "invalid-" } else { "" };
        let name = case.program.name.trim_start_matches(mark);
        case.program.name = format!("{count:0digits$}-{mark}{name}");
        add_case(&mut files, case);
        case.program.name.clone()
    };
    let mut visible = Vec::new();
    for BuiltIn { mut case, topic, is_hidden } in built_in {
        let name = add(&mut case);
        settings.topics[topic].cases.push(name.clone());
        if is_hidden { settings.hidden.push(name) } else { visible.push(case) }
    }
    // These belong to no topic, as they mix all of them.
    settings.hidden.extend(generated.into_iter().map(|mut case| add(&mut case)));
    settings.topics.retain(|topic| !topic.cases.is_empty());

    let visible: Vec<&Case> = visible.iter().collect();
    files.add(settings::FILE, settings.write());
    files.add(
        handout::FILE,
        handout::write(&settings, pipeline.language, &visible, request.starter)?,
    );
    files.add_folder(snapshots::FOLDER, settings.snapshots.files(&visible));
    files.add_folder("starter", request.starter.files(&visible));
    Ok(Created { files, warnings })
}

fn add_case(files: &mut Files, Case { program, .. }: &Case) {
    files.add(format!("cases/{}", program.file_name()), program.source.text());
    if !program.input.is_empty() {
        files.add(format!("cases/{}.input", program.name), program.input.clone());
    }
}

/// The first pipeline in which the pass has work to do, and its cases. Nobody need say `-O` or
/// `--lang` for that.
fn first_with_work(
    Request { pass, choices, .. }: &Request,
    amount: Amount,
) -> Result<(Pipeline, Bank), Error> {
    let mut names = dana_ir::IndexSet::default();
    let mut complaints = Vec::new();
    for language in choices.language.map_or(LANGUAGES, std::slice::from_ref) {
        for optimise in [choices.options.optimise, true] {
            let mut options: Options = choices.options.clone();
            options.optimise = optimise;
            let pipeline = Pipeline::new(language, options)?;
            names.extend(pipeline.passes.iter().map(|pass| pass.name.clone()));
            if pipeline.index_of(pass).is_ok() {
                let bank = Bank::of(pass, &pipeline, amount)?;
                if bank.has_work() {
                    return Ok((pipeline, bank));
                }
                complaints.extend(bank.complaints);
                break;
            }
        }
    }
    if !names.contains(pass) {
        return Err(Error::unknown("pass", "passes", pass, names.iter().map(String::as_str)));
    }
    Err(Error::usage(format!("none of the built-in programs gives `{pass}` anything to do"))
        .with_appendix(complaints.join("\n")))
}
