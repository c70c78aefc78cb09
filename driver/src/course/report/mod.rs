//! The marks as one plain record, which is the JSON report, and from which the others are written.
//!
//! Names and messages come from students. They are free of control characters by now, and each format
//! escapes whatever else it would take for its own.

mod csv;
mod gradescope;
mod junit;
mod text;

use std::cmp::Reverse;

use clap::ValueEnum;
use dana_ir::IndexMap;
use serde::Serialize;

use super::failure::{Failure, Kind};
use super::marks::{Grader, Marks};
use crate::render::{printable, shell_word};

const VERSION: u32 = 1;

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Style {
    /// A table for people
    #[default]
    Text,
    /// Everything, for programs
    Json,
    /// A row for each submission, for a gradebook
    Csv,
    /// JUnit's XML, for continuous integration
    Junit,
    /// Gradescope's results.json, for one submission
    Gradescope,
}

/// How to run one case again, which depends on who is reading.
#[derive(Clone, Copy)]
pub enum Reader {
    Instructor,
    Student,
    /// A student for whom `assignment test` finds both folders by itself.
    StudentInPlace,
    /// A student whose copy of the assignment is on another machine.
    Remote,
}

#[derive(Serialize)]
pub struct Report {
    version: u32,
    pass: String,
    language: &'static str,
    max_correctness: f64,
    max_quality: f64,
    submissions: Vec<Row>,
    /// Submissions that fail in the same way, the largest group first.
    groups: Vec<Group>,
}

#[derive(Serialize)]
struct Row {
    name: String,
    score: f64,
    max_score: f64,
    correctness: f64,
    quality: f64,
    cost: Option<f64>,
    passed: usize,
    smallest_failure: Option<String>,
    cases: Vec<Cell>,
}

#[derive(Serialize)]
struct Cell {
    name: String,
    hidden: bool,
    status: &'static str,
    score: f64,
    max_score: f64,
    cost: Option<f64>,
    failure: Option<Fault>,
}

#[derive(Serialize)]
struct Fault {
    #[serde(flatten)]
    failure: Failure,
    /// A command that shows the failure again.
    reproduce: String,
    /// A command that prints what the submission was given.
    input: String,
}

#[derive(Serialize)]
struct Group {
    kind: Kind,
    case: String,
    submissions: Vec<String>,
}

impl Report {
    pub fn new(grader: &Grader, class: &[Marks], reader: Reader) -> Report {
        let (settings, language) = (&grader.assignment.settings, grader.assignment.language.name);
        let submissions: Vec<_> = class.iter().map(|marks| row(grader, marks, reader)).collect();
        let (max_correctness, max_quality) = (settings.points.correctness, settings.points.quality);
        let (pass, groups) = (settings.pass.clone(), groups(&submissions));
        Report { version: VERSION, pass, language, max_correctness, max_quality, submissions, groups }
    }

    pub fn write(&self, style: Style) -> String {
        match style {
            Style::Text => text::write(self),
            Style::Json => json(self),
            Style::Csv => csv::write(self),
            Style::Junit => junit::write(self),
            Style::Gradescope => json(&gradescope::results(self)),
        }
    }
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).expect("a report has only strings for keys") + "\n"
}

fn row(grader: &Grader, marks: &Marks, reader: Reader) -> Row {
    let (entries, points) = (&grader.assignment.entries, &grader.assignment.settings.points);
    let cells = marks.verdicts.iter().enumerate().map(|(index, verdict)| Cell {
        name: one_line(&entries[index].name),
        hidden: entries[index].is_hidden,
        status: if verdict.is_ok() { "passed" } else { "failed" },
        score: rounded(if verdict.is_ok() { grader.points_per_case() } else { 0.0 }, 6),
        max_score: rounded(grader.points_per_case(), 6),
        cost: verdict.as_ref().ok().copied().flatten().map(|cost| rounded(cost, 3)),
        failure: verdict.as_ref().err().map(|failure| fault(grader, marks, index, failure, reader)),
    });
    let (correctness, quality) = (grader.correctness(marks), grader.quality(marks));
    Row {
        name: one_line(&marks.name),
        score: rounded(correctness + quality, 2),
        max_score: rounded(points.correctness + points.quality, 2),
        correctness: rounded(correctness, 2),
        quality: rounded(quality, 2),
        cost: marks.mean_cost().map(|cost| rounded(cost, 3)),
        passed: marks.passed(),
        smallest_failure: grader.smallest_failure(marks).map(|(index, _)| one_line(&entries[index].name)),
        cases: cells.collect(),
    }
}

fn fault(grader: &Grader, marks: &Marks, index: usize, failure: &Failure, reader: Reader) -> Fault {
    let (assignment, entry) = (&grader.assignment, &grader.assignment.entries[index]);
    let [folder, submission] =
        [&assignment.folder.display().to_string(), &marks.name].map(|it| shell_word(it));
    let (command, source) = match reader {
        Reader::Instructor => (format!("grade {folder} {submission}"), &*entry.source),
        Reader::Student => (format!("assignment test {folder} {submission}"), &*entry.source),
        Reader::StudentInPlace => ("assignment test".into(), &*entry.source),
        Reader::Remote => {
            ("assignment test".into(), entry.source.strip_prefix(&assignment.folder).unwrap_or(&entry.source))
        }
    };
    let case = if failure.kind == Kind::Unearned {
        String::new()
    } else {
        format!(" --case {}", shell_word(&entry.name))
    };
    let input = format!(
        "dana-driver {}--dump-after={} {}{}",
        assignment.settings.options.flags(),
        grader.cases[index].previous_pass(),
        if marks.reads_json { "--format json " } else { "" },
        shell_word(&source.display().to_string())
    );
    Fault {
        failure: failure.clone(),
        reproduce: one_line(&format!("dana-driver {command}{case}")),
        input: one_line(&input),
    }
}

/// Two submissions fail in the same way if they fail the same cases, each for the same kind of reason.
fn groups(rows: &[Row]) -> Vec<Group> {
    let mut groups: IndexMap<Vec<Option<Kind>>, Group> = IndexMap::default();
    for row in rows {
        let Some((cell, fault)) = row.first_to_mend() else { continue };
        let pattern = row.cases.iter().map(|cell| Some(cell.failure.as_ref()?.failure.kind)).collect();
        let group = || Group { kind: fault.failure.kind, case: cell.name.clone(), submissions: Vec::new() };
        groups.entry(pattern).or_insert_with(group).submissions.push(row.name.clone());
    }
    groups.sort_by_key(|_, group| Reverse(group.submissions.len()));
    groups.into_values().collect()
}

impl Row {
    fn first_to_mend(&self) -> Option<(&Cell, &Fault)> {
        let cell = self.cases.iter().find(|cell| Some(&cell.name) == self.smallest_failure.as_ref())?;
        Some((cell, cell.failure.as_ref()?))
    }
}

impl Fault {
    /// Whether the submission got as far as being given a case.
    fn is_of_case(&self) -> bool {
        !matches!(self.failure.kind, Kind::Submission | Kind::Build)
    }

    fn explanation(&self) -> String {
        let input =
            if self.is_of_case() { format!("\nto see its input: {}", self.input) } else { String::new() };
        format!("{}\n\nto run it again:  {}{input}", self.failure.message, self.reproduce)
    }
}

fn one_line(text: &str) -> String {
    printable(text).replace('\n', "\\n").replace('\t', "\\t")
}

fn rounded(number: f64, places: i32) -> f64 {
    (number * 10f64.powi(places)).round() / 10f64.powi(places)
}
