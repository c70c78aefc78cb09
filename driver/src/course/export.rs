//! Copies of an assignment for others: for students, for Gradescope, and for GitHub Classroom.
//!
//! Only what is known to belong to an assignment is copied, so that a solution kept beside it stays behind.

use std::path::Path;

use clap::ValueEnum;

use super::assignment::{Assignment, Entry};
use super::files::{self, Files};
use super::{embedded, handout, settings, toml_file};
use crate::error::Error;
use crate::render::shell_word;

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Audience {
    /// The handout, the starter, and the cases that are not hidden
    #[default]
    Students,
    /// An autograder, with every case
    Gradescope,
    /// The students' copy as a template repository, with a workflow that grades each push
    Github,
}

/// `driver` is the executable that is to do the grading elsewhere.
pub fn export(
    assignment: &Assignment,
    audience: Audience,
    driver: impl FnOnce() -> Result<Vec<u8>, Error>,
) -> Result<Files, Error> {
    assignment.check_for_work(&assignment.prepare()?)?;
    let mut files = Files::default();
    match audience {
        Audience::Students => files = copy(assignment, false)?,
        Audience::Gradescope => {
            files.add_folder("assignment", copy(assignment, true)?);
            files.add_executable("dana-driver", driver()?);
            embedded::folder("exports/gradescope")
                .for_each(|(path, bytes)| files.add_executable(path, bytes));
        }
        Audience::Github => {
            files = copy(assignment, false)?;
            files.add_executable(".github/dana-driver", driver()?);
            files.add(".github/workflows/classroom.yml", workflow(assignment));
        }
    }
    Ok(files)
}

fn copy(assignment: &Assignment, with_hidden: bool) -> Result<Files, Error> {
    let (shown, secret): (Vec<&Entry>, Vec<&Entry>) =
        assignment.entries.iter().partition(|it| with_hidden || !it.is_hidden);
    if shown.is_empty() {
        return Err(Error::usage("every case is hidden, so students would have nothing to test with"));
    }
    let (mut files, mut settings) = (Files::default(), assignment.settings.clone());
    settings.hidden.retain(|_| with_hidden);
    files.add(settings::FILE, settings.write());
    for path in shown.iter().flat_map(|entry| [Some(&entry.source), entry.input.as_ref()]).flatten() {
        files.add_copy(format!("cases/{}", files::name_of(path)), path)?;
    }
    if let Some(handout) = toml_file::find(&assignment.folder, handout::FILE) {
        files.add_copy(handout::FILE, &handout)?;
    }
    // The starter's tests have files that are named after cases, which may have been hidden since.
    let is_secret = |path: &Path| {
        let is_test = path.parent().and_then(Path::parent).is_some_and(|folder| folder.ends_with("tests"));
        is_test && secret.iter().any(|entry| path.file_stem().is_some_and(|stem| *stem == *entry.name))
    };
    let is_skipped = |path: &Path| files::is_cache(path) || path.ends_with(".git") || is_secret(path);
    let starter = assignment.folder.join("starter");
    let contents = if starter.is_dir() { files::walk(&starter, &is_skipped)? } else { Vec::new() };
    for (path, _) in contents.iter().filter(|(path, _)| starter.join(path).is_file()) {
        files.add_copy(format!("starter/{}", path.display()).replace('\\', "/"), &starter.join(path))?;
    }
    Ok(files)
}

/// One step grades, and then a step for each case gives Classroom a point if the report has it as passed.
fn workflow(assignment: &Assignment) -> String {
    let (mut steps, mut results, mut runners) = (String::new(), String::new(), Vec::new());
    for (number, entry) in (1..).zip(assignment.entries.iter().filter(|entry| !entry.is_hidden)) {
        let (id, name) = (format!("case{number}"), toml_file::string(&entry.name));
        let command = toml_file::string(&format!(
            "grep -qxF {} report.txt",
            shell_word(&format!("ok      {}", entry.name))
        ));
        steps += &embedded::fill(
            embedded::text("exports/github/step.yml"),
            &[("id", &id), ("name", &name), ("command", &command)],
        );
        results += &format!("\n          CASE{number}_RESULTS: ${{{{ steps.{id}.outputs.result }}}}");
        runners.push(id);
    }
    let values = [("steps", steps.trim_end()), ("results", &results), ("runners", &runners.join(","))];
    embedded::fill(embedded::text("exports/github/classroom.yml"), &values)
}
