//! Keeps each finished result on disk until the report is written, so that an interrupted run loses
//! none.
//!
//! A result's file is named by all that it depends on. So it is not found again once the
//! submission, the cases or the settings have changed. What is installed cannot go into a name, so
//! a result that it may have had a part in is not kept.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};

use super::contents::ItemKind;
use super::failure::Failure;
use super::grader::Grader;
use super::marks::Marks;
use super::submission::Submission;
use crate::host::files::save;

pub struct Journal {
    pub folder: PathBuf,
    assignment: DefaultHasher,
}

impl Journal {
    pub fn of(grader: &Grader) -> Journal {
        let mut assignment = DefaultHasher::new();
        (env!("CARGO_PKG_VERSION"), grader.assignment.settings.write()).hash(&mut assignment);
        for program in grader.cases.iter().map(|case| &case.program) {
            (&program.name, program.source.text(), &program.input).hash(&mut assignment);
        }
        Journal { folder: grader.assignment.folder.join(".progress"), assignment }
    }

    pub fn entry_for(&self, submission: &Submission) -> Option<PathBuf> {
        let mut key = self.assignment.clone();
        if let Some(unpacked) = &submission.unpacked {
            unpacked.fingerprint.hash(&mut key);
            return Some(self.entry(&key));
        }
        submission.folder.hash(&mut key);
        for item in submission.contents().ok()? {
            item.path.hash(&mut key);
            match item.kind {
                ItemKind::File(metadata) => {
                    (metadata.len(), metadata.modified().ok()).hash(&mut key)
                }
                ItemKind::Link(target) => target.hash(&mut key),
                ItemKind::Folder | ItemKind::Special => {}
            }
        }
        Some(self.entry(&key))
    }

    fn entry(&self, key: &DefaultHasher) -> PathBuf {
        self.folder.join(format!("{:016x}.json", key.finish()))
    }

    pub fn recall(entry: &Path) -> Option<Marks> {
        serde_json::from_slice(&fs::read(entry).ok()?).ok()
    }

    pub fn keep(&self, entry: &Path, marks: &Marks) -> io::Result<()> {
        if marks.failures().any(Failure::may_come_from_surroundings) {
            return Ok(());
        }
        fs::create_dir_all(&self.folder)?;
        save(entry, &serde_json::to_vec(marks)?, false)
    }

    /// Another run may still have entries here, and then the folder stays.
    pub fn forget(&self, entries: impl Iterator<Item = PathBuf>) {
        for entry in entries {
            _ = fs::remove_file(entry);
        }
        _ = fs::remove_dir(&self.folder);
    }
}
