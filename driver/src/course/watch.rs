//! Waits for a student to save a file.
//!
//! We look at the files a few times a second, and do not ask the system for events. An event does
//! not tell a save from what a build wrote, so the files must be compared anyway; and none comes
//! through a folder that is shared with a container or a virtual machine.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use walkdir::{DirEntry, WalkDir};

use super::files;

const INTERVAL: Duration = Duration::from_millis(200);

/// A file that changes during so many runs in a row is written by them.
const STREAK: usize = 3;

/// Of the files that editors, snapshot tests and the explorer leave behind.
const LITTER: [&str; 8] = ["~", "#", ".swp", ".tmp", ".snap", ".new", ".pending-snap", ".html"];

pub struct Watcher {
    roots: Vec<PathBuf>,
    /// As they were when the last run began.
    stamps: Stamps,
    /// For each file that changed during the last run, during how many in a row it has.
    streaks: BTreeMap<PathBuf, usize>,
    /// The files that runs have been seen to write.
    products: BTreeSet<PathBuf>,
}

type Stamps = BTreeMap<PathBuf, Stamp>;

#[derive(PartialEq)]
struct Stamp {
    bytes: u64,
    modified: Option<SystemTime>,
}

impl Watcher {
    /// To be made just before the first run. Each root is a file or a folder.
    pub fn new(roots: Vec<PathBuf>) -> Watcher {
        let stamps = stamps(&roots);
        Watcher { roots, stamps, streaks: BTreeMap::new(), products: BTreeSet::new() }
    }

    /// To be called after each run. Gives a file that has been saved since that run began.
    pub fn next_save(&mut self) -> PathBuf {
        let saved = self.saved_during_run().unwrap_or_else(|| self.wait());
        // An editor may write in several steps, or several files.
        loop {
            std::thread::sleep(INTERVAL / 4);
            if self.changes().is_empty() {
                return saved;
            }
        }
    }

    /// What changed during a run is the build's work if it is new, is not text, or always changes.
    fn saved_during_run(&mut self) -> Option<PathBuf> {
        let known: BTreeSet<PathBuf> = self.stamps.keys().cloned().collect();
        let earlier_streaks = std::mem::take(&mut self.streaks);
        let mut saved = None;
        for path in self.changes() {
            let streak = earlier_streaks.get(&path).map_or(1, |streak| streak + 1);
            self.streaks.insert(path.clone(), streak);
            if !known.contains(&path) || is_binary(&path) || streak >= STREAK {
                self.products.insert(path);
            } else if !self.products.contains(&path) {
                saved = Some(path);
            }
        }
        saved
    }

    fn wait(&mut self) -> PathBuf {
        loop {
            std::thread::sleep(INTERVAL);
            let mut changed = self.changes();
            // No run is going on, so these are the student's, whatever we took them for.
            for path in &changed {
                self.products.remove(path);
                self.streaks.remove(path);
            }
            if let Some(saved) = changed.pop() {
                return saved;
            }
        }
    }

    /// The files that were made, changed or removed since the last look.
    fn changes(&mut self) -> Vec<PathBuf> {
        let now = stamps(&self.roots);
        let paths: BTreeSet<&PathBuf> = now.keys().chain(self.stamps.keys()).collect();
        let changed = paths.into_iter().filter(|&path| now.get(path) != self.stamps.get(path));
        let changed = changed.cloned().collect();
        self.stamps = now;
        changed
    }
}

fn stamps(roots: &[PathBuf]) -> Stamps {
    let mut stamps = Stamps::new();
    for root in roots {
        let entries = WalkDir::new(root).follow_links(true).into_iter();
        // A file may go while we look, and then it is missing from the stamps, as it should be.
        for entry in entries.filter_entry(is_watched).flatten() {
            if let Ok(metadata) = entry.metadata()
                && metadata.is_file()
            {
                let stamp = Stamp { bytes: metadata.len(), modified: metadata.modified().ok() };
                stamps.insert(entry.into_path(), stamp);
            }
        }
    }
    stamps
}

fn is_watched(entry: &DirEntry) -> bool {
    let name = files::name_of(entry.path());
    let is_of_a_tool = if entry.file_type().is_dir() {
        let is_environment = entry.path().join("pyvenv.cfg").exists();
        files::is_cache(entry.path()) || is_environment || name == "node_modules"
    } else {
        LITTER.iter().any(|ending| name.ends_with(ending))
    };
    entry.depth() == 0 || !(name.starts_with('.') || is_of_a_tool)
}

fn is_binary(path: &Path) -> bool {
    fs::read(path).is_ok_and(|bytes| bytes.contains(&0))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each write makes the file longer, so that it shows however coarse the clock is.
    fn touch(folder: &Path, name: &str, text: &str) {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, fs::read_to_string(&path).unwrap_or_default() + text).unwrap();
    }

    #[test]
    fn a_save_during_a_run_counts_and_what_the_run_writes_does_not() {
        let scratch = tempfile::tempdir().unwrap();
        let folder = scratch.path();
        touch(folder, "pass.c", "x");
        touch(folder, "pass.o", "\0");
        let mut watcher = Watcher::new(vec![folder.into()]);
        for _ in 0..2 {
            touch(folder, "pass.o", "\0");
            touch(folder, "parser.c", "x");
            assert_eq!(watcher.saved_during_run(), None);
        }
        touch(folder, "pass.c", "x");
        assert_eq!(watcher.saved_during_run(), Some(folder.join("pass.c")));
    }

    #[test]
    fn an_old_log_that_every_run_writes_does_not_keep_it_running() {
        let scratch = tempfile::tempdir().unwrap();
        touch(scratch.path(), "log", "x");
        let mut watcher = Watcher::new(vec![scratch.path().into()]);
        let runs_again = [(); 4].map(|()| {
            touch(scratch.path(), "log", "x");
            watcher.saved_during_run().is_some()
        });
        assert_eq!(runs_again, [true, true, false, false]);
    }

    #[test]
    fn the_files_of_tools_are_not_watched() {
        let scratch = tempfile::tempdir().unwrap();
        let mut watcher = Watcher::new(vec![scratch.path().into()]);
        let names = "target/CACHEDIR.TAG target/a __pycache__/a.pyc .git/index env/pyvenv.cfg \
                     tests/a.snap.new a.py~ a.py";
        for name in names.split(' ') {
            touch(scratch.path(), name, "x");
        }
        assert_eq!(watcher.changes(), [scratch.path().join("a.py")]);
    }
}
