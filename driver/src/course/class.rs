//! Grades many submissions at once.

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::Once;
use std::sync::atomic::{AtomicUsize, Ordering};

use indicatif::{ProgressBar, ProgressStyle};

use super::failure::Setback;
use super::grader::Grader;
use super::journal::Journal;
use super::marks::Marks;
use super::submission::Submission;
use super::turns::Turns;
use crate::engine::error::Error;
use crate::engine::render::printable;
use crate::host::outside::on_interrupt;
use crate::host::workers;

const RESUME: &str = "the same command will go on from the submissions that are finished";

/// Grades the folders, and calls `report` with their marks. Until that succeeds, they are kept on
/// disk.
///
/// `open` gives the submission that a folder stands for, and `say` tells the user something on the
/// way.
pub fn grade(
    grader: &Grader,
    folders: &[PathBuf],
    open: impl Fn(&Path) -> Result<Submission, Setback> + Sync,
    workers: Option<NonZero<usize>>,
    say: fn(&str),
    report: impl FnOnce(&[Marks]) -> Result<(), Error>,
) -> Result<(), Error> {
    let journal = Journal::of(grader);
    let bar = progress_bar(folders.len() * grader.cases.len());
    let interrupted_bar = bar.clone();
    on_interrupt(move || {
        interrupted_bar.finish_and_clear();
        say(&format!("interrupted: {RESUME}\n"));
    });

    let turns = Turns::new(folders.len() > 1 && workers.is_none_or(|count| count.get() > 1));
    let recalled = AtomicUsize::new(0);
    let warning = Once::new();
    let results = workers::map(folders, workers, |folder| {
        let submission = open(folder);
        let entry = submission.as_ref().ok().and_then(|submission| journal.entry_for(submission));
        if let Some(marks) = entry.as_deref().and_then(Journal::recall) {
            recalled.fetch_add(1, Ordering::Relaxed);
            bar.inc(grader.cases.len() as u64);
            return Ok((marks, entry));
        }
        let marks = grader
            .mark(submission, &turns, &|| bar.inc(1))
            .map_err(|error| trouble(folder, &error))?;
        if let Some(Err(error)) = entry.as_ref().map(|entry| journal.keep(entry, &marks)) {
            let folder = journal.folder.display();
            let why = format!(
                "warning: an interrupted run will start afresh, as {folder} cannot be written: \
                 {error}\n"
            );
            warning.call_once(|| bar.suspend(|| say(&why)));
        }
        Ok((marks, entry))
    });
    bar.finish_and_clear();
    let (marks, entries): (Vec<_>, Vec<_>) = results.into_iter().collect::<Result<_, Error>>()?;
    if let count @ 1.. = recalled.into_inner() {
        say(&format!("{count} of the results are from a run that was interrupted\n"));
    }
    report(&marks)?;
    journal.forget(entries.into_iter().flatten());
    Ok(())
}

fn trouble(folder: &Path, error: &Error) -> Error {
    let why = error.to_string().replacen("error: ", "", 1);
    Error::usage(printable(&format!("{} could not be graded: {why}", folder.display())))
        .with_appendix(format!(
            "That is no fault of the submission's, so there are no marks. Once it is mended, \
                 {RESUME}."
        ))
}

/// It shows only on a terminal.
pub fn progress_bar(cases: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} cases, {elapsed}");
    let bar = ProgressBar::new(cases as u64).with_style(style.expect("the template is valid"));
    bar.tick();
    bar
}
