//! Grades many submissions at once, each on a scratch copy of its folder.

use std::fs;
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Once;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use indicatif::{ProgressBar, ProgressStyle};

use super::journal::Journal;
use super::marks::{Grader, Marks};
use super::submission::Submission;
use super::workers;
use crate::error::Error;
use crate::native::scratch_folder;
use crate::outside::on_interrupt;

/// Once this is set, scratch copies are vanishing, and what fails is not the submission's fault.
static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Grades the folders, and calls `report` with their marks. Until that succeeds, they are kept on disk.
///
/// `say` tells the user something on the way.
pub fn grade(
    grader: &Grader,
    folders: &[PathBuf],
    workers: Option<NonZero<usize>>,
    say: fn(&str),
    report: impl FnOnce(&[Marks]) -> Result<(), Error>,
) -> Result<(), Error> {
    let (journal, scratch) = (Journal::of(grader), scratch_folder()?);
    let bar = progress_bar(folders.len() * grader.cases.len());
    let (root, interrupted_bar) = (scratch.path().to_owned(), bar.clone());
    on_interrupt(move || {
        IS_INTERRUPTED.store(true, Ordering::SeqCst);
        interrupted_bar.finish_and_clear();
        _ = fs::remove_dir_all(&root);
        say("interrupted: the same command will go on from the submissions that are finished\n");
    });

    let (copies, recalled, warning) = (AtomicUsize::new(0), AtomicUsize::new(0), Once::new());
    let results = workers::map(folders, workers, |folder| {
        let (name, submission) = (folder.display().to_string(), Submission::open(folder));
        let entry = submission.as_ref().ok().and_then(|submission| journal.entry_for(&name, submission));
        if let Some(marks) = entry.as_deref().and_then(Journal::recall) {
            recalled.fetch_add(1, Ordering::Relaxed);
            bar.inc(grader.cases.len() as u64);
            return (marks, entry);
        }
        let copy = scratch.path().join(format!("copy-{}", copies.fetch_add(1, Ordering::Relaxed)));
        let marks = grader.mark(&name, submission.and_then(|it| it.copy_to(copy.clone())), &|| bar.inc(1));
        if let Some(entry) = entry.as_ref().filter(|_| !IS_INTERRUPTED.load(Ordering::SeqCst))
            && let Err(error) = journal.keep(entry, &marks)
        {
            let why = format!(
                "warning: an interrupted run will start afresh, as {} cannot be written: {error}\n",
                journal.folder.display()
            );
            warning.call_once(|| bar.suspend(|| say(&why)));
        }
        _ = fs::remove_dir_all(copy);
        (marks, entry)
    });
    bar.finish_and_clear();
    if let count @ 1.. = recalled.into_inner() {
        say(&format!("{count} of the results are from a run that was interrupted\n"));
    }
    let (marks, entries): (Vec<_>, Vec<_>) = results.into_iter().unzip();
    report(&marks)?;
    journal.forget(entries.into_iter().flatten());
    Ok(())
}

/// It shows only on a terminal.
pub fn progress_bar(cases: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} cases, {elapsed}");
    let bar = ProgressBar::new(cases as u64).with_style(style.expect("the template is valid"));
    bar.tick();
    bar
}
