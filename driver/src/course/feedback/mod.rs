//! A folder with a file for each student. Nothing that is in it already is ever written over.

mod names;

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::files::name_of;
use super::report::Letter;
use crate::engine::render::printable;
use crate::host::files::{cannot, list_folder, save};

/// The folder within it for what had an entry's name, and other contents.
const REPLACED: &str = "replaced";

pub struct Outbox {
    folder: PathBuf,
}

impl Outbox {
    /// Finds out whether the folder can be written, before the grading takes its time.
    pub fn open(folder: &Path) -> io::Result<Outbox> {
        make_folder(folder)?;
        tempfile::tempfile_in(folder)
            .map_err(|error| cannot("write in", &folder.display().to_string(), &error))?;
        Ok(Outbox { folder: folder.into() })
    }

    /// `say` tells the user all that they should know before they send the files.
    pub fn fill(&self, letters: &[Letter], say: fn(&str)) -> io::Result<()> {
        let say = |line: String| say(&(printable(&line) + "\n"));
        let submissions: Vec<&str> = letters.iter().map(|letter| letter.name.as_str()).collect();
        let mut others = list_folder(&self.folder)?;
        others.retain(|path| name_of(path) != REPLACED);

        for (letter, name) in letters.iter().zip(names::for_files(&submissions)) {
            let path = self.folder.join(name.file());
            others.retain(|other| *other != path);
            if name.is_numbered() {
                say(format!("warning: the feedback for {} is {}", letter.name, path.display()));
            }
            if path.is_file() && fs::read(&path).is_ok_and(|old| old == letter.text.as_bytes()) {
                continue;
            }
            if is_taken(&path) {
                let kept = self.set_aside(&path, name)?;
                say(format!("warning: what was {} is now {}", path.display(), kept.display()));
            }
            save(&path, letter.text.as_bytes(), false)?;
        }

        let mut summary =
            format!("feedback is in {} (files: {}", self.folder.display(), letters.len());
        if !others.is_empty() {
            summary += &format!(", besides {} that are not of this run", others.len());
        }
        say(summary + ")");
        Ok(())
    }

    /// Gives its new path.
    fn set_aside(&self, path: &Path, mut name: names::Name) -> io::Result<PathBuf> {
        let folder = self.folder.join(REPLACED);
        make_folder(&folder)?;
        while is_taken(&folder.join(name.file())) {
            name.count_up();
        }
        let kept = folder.join(name.file());
        fs::rename(path, &kept)
            .map_err(|error| cannot("move", &path.display().to_string(), &error))?;
        Ok(kept)
    }
}

/// Even by a link that leads nowhere.
fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

fn make_folder(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)
        .map_err(|error| cannot("make the folder", &folder.display().to_string(), &error))
}
