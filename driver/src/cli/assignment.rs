//! `dana-driver assignment`

use std::num::NonZero;
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};

use super::common::Common;
use super::console;
use super::grade::grader;
use crate::course::assignment::Assignment as Folder;
use crate::course::audit::Audit;
use crate::course::create::{Request, create};
use crate::course::export::{Audience, export};
use crate::course::numbers::LARGEST;
use crate::course::report::{Reader, Report, Style};
use crate::course::starter::Starter;
use crate::course::submission::Submission;
use crate::course::turns::Turns;
use crate::course::{class, files};
use crate::engine::error::Error;
use crate::host::native::HOST_RUNS_X86;
use crate::host::shell;

#[derive(Subcommand)]
pub enum Assignment {
    /// Make an assignment for a pass: a handout, assignment.toml, cases and a starter
    New(New),
    /// Test your own work as the grader will, and fail unless every case passes
    Test(Test),
    /// Plant bugs in the reference, grade them, and show a program for each that the cases miss
    Audit {
        /// The assignment
        dir: PathBuf,
    },
    /// Copy an assignment for students, for Gradescope or for GitHub Classroom
    Export(Export),
}

#[derive(Args)]
pub struct New {
    /// The pass that students are to write
    pass: String,
    /// A new or empty folder
    dir: PathBuf,
    /// The starter's language
    #[arg(long, value_enum, default_value_t)]
    starter: Starter,
    /// Take only the N easiest of the built-in programs
    #[arg(long, value_name = "N")]
    cases: Option<NonZero<usize>>,
    /// Add N of the fuzzer's programs, chosen for what they catch, as hidden cases
    #[arg(long, value_name = "N", default_value_t = 0)]
    generated: usize,
    /// Which programs those are [default: at random, so that students cannot make the same]
    #[arg(long, value_name = "N", requires = "generated")]
    seed: Option<u64>,
    /// Points for output that runs as cheaply as the reference's, besides 100 for correctness
    #[arg(long, value_name = "POINTS", default_value = "0", value_parser = points)]
    quality: f64,
}

#[derive(Args)]
pub struct Test {
    /// The assignment [default: this folder, or the one around it]
    dir: Option<PathBuf>,
    /// The submission [default: this folder if it is one, or else the assignment's starter/]
    submission: Option<PathBuf>,
    /// Use only this case; may be repeated, and may end in *
    #[arg(long, value_name = "NAME")]
    case: Vec<String>,
    /// Build nothing, and run this in place of the submission's own command
    #[arg(last = true)]
    command: Vec<String>,
}

#[derive(Args)]
pub struct Export {
    /// The assignment
    dir: PathBuf,
    /// A new or empty folder, or a new NAME.zip
    out: PathBuf,
    /// Whom the copy is for
    #[arg(long = "for", value_name = "WHOM", value_enum, default_value_t)]
    audience: Audience,
    /// The dana-driver for x86-64 Linux that is to grade there [default: this one]
    #[arg(long, value_name = "FILE")]
    driver: Option<PathBuf>,
}

fn points(argument: &str) -> Result<f64, &'static str> {
    argument
        .parse()
        .ok()
        .filter(|points| (0.0..=LARGEST).contains(points))
        .ok_or("write a number from 0 to a million")
}

impl Assignment {
    pub fn execute(self, common: &Common) -> Result<u8, Error> {
        match self {
            Assignment::New(command) => command.execute(common),
            Assignment::Test(command) => command.execute(common),
            Assignment::Audit { dir } => audit(&dir, common),
            Assignment::Export(command) => command.execute(common),
        }
    }
}

impl New {
    fn execute(self, common: &Common) -> Result<u8, Error> {
        let New { pass, dir, starter, cases, generated, seed, quality } = self;
        let choices = common.choices()?;
        if !common.replace.is_empty() || choices.options.passes.is_some() {
            return Err(Error::usage(
                "an assignment uses the reference's passes, in their usual order",
            ));
        }
        files::ensure_vacant(&dir)?;
        let cases = cases.map(NonZero::get);
        let seed = seed.unwrap_or_else(|| fastrand::u64(..));
        let created = create(&Request { pass, choices, starter, cases, generated, seed, quality })?;
        for warning in &created.warnings {
            console::warn(warning);
        }
        created.files.write_into(&dir)?;
        let Folder { settings, entries, .. } = Folder::open(&dir)?;
        let dir = shell::path(&dir);
        console::say(&format!(
            "made an assignment for `{}` (cases: {}, of which hidden: {})\n\
             to make the students' copy: dana-driver assignment export {dir} OUT\n\
             to grade:                   dana-driver grade {dir} SUBMISSION...\n",
            settings.pass,
            entries.len(),
            settings.hidden.len()
        ));
        Ok(0)
    }
}

impl Test {
    fn execute(self, common: &Common) -> Result<u8, Error> {
        let here = Path::new(".");
        let reader = if self.dir.is_some() { Reader::Student } else { Reader::StudentInPlace };
        let dir = self.dir.unwrap_or_else(|| {
            if Folder::is_in(Path::new("..")) && !Folder::is_in(here) { ".." } else { "." }.into()
        });
        let folder = self.submission.unwrap_or_else(|| {
            if Submission::is_in(here) { here.into() } else { dir.join("starter") }
        });
        let assignment = common.assignment(&dir)?;
        let grader = grader(assignment, &self.case)?;
        let bar = class::progress_bar(grader.assignment.entries.len());
        let submission =
            Submission::open(&folder).map(|submission| submission.at_home(&self.command));
        let marks = grader.mark(submission, &Turns::new(false), &|| bar.inc(1));
        bar.finish_and_clear();
        let marks = [marks?];
        console::print(Report::new(&grader, &[folder], &marks, reader).write(Style::Text))?;
        Ok((!marks[0].is_all_passed()).into())
    }
}

fn audit(dir: &Path, common: &Common) -> Result<u8, Error> {
    let audit = Audit::of(&grader(common.assignment(dir)?, &[])?)?;
    console::print(audit.to_string())?;
    Ok((!audit.is_all_caught()).into())
}

impl Export {
    fn execute(self, common: &Common) -> Result<u8, Error> {
        let driver = || match self.driver {
            Some(path) => Ok(files::read(&path)?),
            None if HOST_RUNS_X86 => Ok(files::read(&std::env::current_exe()?)?),
            None => Err(Error::usage(
                "the grader will run on x86-64 Linux; name a build for that with --driver",
            )),
        };
        files::ensure_vacant(&self.out)?;
        let grader = grader(common.assignment(&self.dir)?, &[])?;
        for topic in grader.assignment.secret_topics() {
            console::warn(&format!(
                "every case of the topic `{topic}` is hidden, so it is tested only in secret"
            ));
        }
        export(&grader, self.audience, driver)?.write(&self.out)?;
        Ok(0)
    }
}
