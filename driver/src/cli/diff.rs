//! `dana-driver diff`

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::Args;
use dana_ir::snapshot::Header;

use super::common::{Common, program_input, read};
use super::console;
use crate::compiler::{Compiler, STEP_LIMIT};
use crate::diff::{self, Comparison, Evidence, Side, Verdict};
use crate::error::{Cause, Error};
use crate::input::{Input, list_folder};
use crate::outside::OutsidePass;
use crate::pipeline::{Action, Snapshot};
use crate::render::printable;

const VERDICTS: &str = "\
The first line is the verdict:
  identical    the same program, to the letter
  renamed      the same but for names, the order of blocks and functions, source lines and notes
  equivalent   both verify, and behave alike on the inputs: evidence, and not proof
  different    anything else; the exit status is then 1

To compare two versions of a pass on one program, or with one --replace a version and ours:
  dana-driver diff gcd.dana --replace 'regalloc=./first' --replace 'regalloc=./second'";

#[derive(Args)]
#[command(after_help = VERDICTS)]
pub struct Diff {
    /// A snapshot, or a folder written by --dump-dir; with --replace, a program
    a: PathBuf,
    /// Another snapshot or folder
    b: Option<PathBuf>,
    /// What the programs read; may be repeated [default: NAME.input beside the first, if there is one]
    #[arg(long, value_name = "F")]
    input: Vec<PathBuf>,
    /// How many steps each program may take
    #[arg(long, value_name = "N", default_value_t = STEP_LIMIT)]
    step_limit: u64,
}

impl Diff {
    pub fn execute(self, common: &Common) -> Result<u8, Error> {
        let evidence = self.evidence()?;
        let Comparison { verdict, explanation } = match (&self.b, common.replace.is_empty()) {
            (None, false) => commands(&self.a, common, &evidence)?,
            (Some(b), true) if self.a.is_dir() && b.is_dir() => folders([&self.a, b], common, &evidence)?,
            (Some(b), true) => files([&self.a, b], common, &evidence)?,
            _ => {
                return Err(Error::usage(
                    "`diff` takes two snapshots, two folders, or one program with --replace",
                ));
            }
        };
        console::print_coloured(&format!("{verdict}\n{explanation}"))?;
        Ok((verdict == Verdict::Different).into())
    }

    fn evidence(&self) -> Result<Evidence, Error> {
        let mut inputs = Vec::new();
        for path in &self.input {
            inputs.push((path.display().to_string(), program_input(Some(path), &self.a)?));
        }
        if inputs.is_empty() {
            let (input, beside) = (program_input(None, &self.a)?, self.a.with_extension("input"));
            inputs.push((
                if input.is_empty() { "empty input".into() } else { beside.display().to_string() },
                input,
            ));
        }
        Ok(Evidence { inputs, step_limit: self.step_limit })
    }
}

fn files(paths: [&Path; 2], common: &Common, evidence: &Evidence) -> Result<Comparison, Error> {
    let inputs = [read(Some(paths[0]))?, read(Some(paths[1]))?];
    let names = inputs.each_ref().map(Input::name);
    let (valid, other, error) = match inputs.each_ref().map(|input| common.quiet_compiler(input)) {
        [Ok(a), Ok(b)] => return compare(names, [&a, &b], [&a.start, &b.start], evidence),
        [Ok(valid), Err(error)] if error.is_rejection() => (valid, 1, error),
        [Err(error), Ok(valid)] if error.is_rejection() => (valid, 0, error),
        [Err(error), _] | [_, Err(error)] => return Err(error),
    };
    // What an outside pass writes needs no header, so the other file's may have to serve.
    let (text, known) = (&inputs[other], &valid.start);
    let error = match Header::read(text.text()) {
        Ok(None) => match Snapshot::read(text, known.program.kind(), known.header.clone()) {
            Ok(read) => return compare(names, [&valid; 2], placed(other, &read, known), evidence),
            Err(invalid) => Error::invalid(invalid, text),
        },
        _ => error,
    };
    let changes = (known.program.kind().read)(text.text()).map_or(String::new(), |program| {
        let [a, b] = placed(other, &*program, &*known.program);
        diff::show_changes(names, a, b)
    });
    Ok(different(format!("{} does not verify.\n{}\n{changes}", text.name(), printable(&error.to_string()))))
}

/// Both, with `this` at that index.
fn placed<T>(index: usize, this: T, other: T) -> [T; 2] {
    if index == 0 { [this, other] } else { [other, this] }
}

fn folders(paths: [&Path; 2], common: &Common, evidence: &Evidence) -> Result<Comparison, Error> {
    let (first, mut second) = (dumps(paths[0])?, dumps(paths[1])?);
    let (mut table, mut found) = (String::new(), Vec::new());
    for (pass, a) in first {
        match second.iter().position(|(other, _)| *other == pass).map(|index| second.remove(index)) {
            Some((_, b)) => {
                let comparison = files([&a, &b], common, evidence)?;
                table += &format!("{pass:16} {}\n", comparison.verdict);
                found.push((pass, comparison));
            }
            None => table += &format!("{pass:16} only in {}\n", paths[0].display()),
        }
    }
    table.extend(second.iter().map(|(pass, _)| format!("{pass:16} only in {}\n", paths[1].display())));
    let verdict = found.iter().map(|(_, comparison)| comparison.verdict).max();
    let verdict = verdict.ok_or_else(|| Error::usage("the two folders have no snapshot of the same pass"))?;
    let mut unlike = found.iter().filter(|(_, comparison)| comparison.verdict != Verdict::Identical);
    let explanation = match (unlike.clone().next(), unlike.find(|(_, it)| it.verdict == verdict)) {
        (Some((first, _)), Some((worst, Comparison { explanation, .. }))) => format!(
            "first pass that differs: {first}\n\n{table}\nAfter `{worst}`, the first that is {verdict}:\n{explanation}"
        ),
        _ => table,
    };
    Ok(Comparison { verdict, explanation })
}

/// The files NN-PASS.ir of a folder, in order, each after the name of its pass.
fn dumps(folder: &Path) -> Result<Vec<(String, PathBuf)>, Error> {
    let mut dumps = BTreeMap::new();
    for path in list_folder(folder)? {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        if let Some((number, pass)) = stem.split_once('-')
            && let Ok(number) = number.parse::<u32>()
            && path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ir"))
        {
            dumps.insert((number, pass.to_owned()), path);
        }
    }
    Ok(dumps.into_iter().map(|((_, pass), path)| (pass, path)).collect())
}

fn commands(program: &Path, common: &Common, evidence: &Evidence) -> Result<Comparison, Error> {
    let (pass, commands) = match &common.replace[..] {
        [(pass, only)] => (pass, [None, Some(only)]),
        [(pass, first), (same, second)] if pass == same => (pass, [Some(first), Some(second)]),
        _ => return Err(Error::usage("`diff` takes --replace once, or twice for the same pass")),
    };
    let reference = Compiler::with_choices(&read(Some(program))?, common.choices()?)?;
    let index = reference.pipeline.index_of(pass)?;
    let before = reference.advance(reference.start.clone(), index)?;
    let names = commands.map(|command| command.map_or("the reference".into(), |it| format!("`{it}`")));
    let outputs = commands.map(|command| {
        let mut compiler = reference.clone();
        if let Some(command) = command {
            let outside = OutsidePass::shell(command, common.snapshot_format(), common.limits());
            compiler.pipeline.passes[index].action = Action::Outside(outside);
        }
        compiler.advance(before.clone(), index + 1)
    });
    let (name, error) = match outputs {
        [Ok(a), Ok(b)] => return compare([&names[0], &names[1]], [&reference; 2], [&a, &b], evidence),
        [Err(error), _] => (&names[0], error),
        [_, Err(error)] => (&names[1], error),
    };
    match error.cause() {
        Cause::Rejected | Cause::WrongPass(_) => {
            Ok(different(format!("No valid output came from {name}.\n{error}\n")))
        }
        _ => Err(error),
    }
}

fn compare(
    names: [&str; 2],
    compilers: [&Compiler; 2],
    snapshots: [&Snapshot; 2],
    evidence: &Evidence,
) -> Result<Comparison, Error> {
    diff::compare(
        [0, 1].map(|it| Side { name: names[it], compiler: compilers[it], snapshot: snapshots[it] }),
        evidence,
    )
}

fn different(explanation: String) -> Comparison {
    Comparison { verdict: Verdict::Different, explanation }
}
