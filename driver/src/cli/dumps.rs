//! A folder that `--dump-dir` writes: clearing it of an earlier run, and telling whether it holds
//! one whole run.

use std::fs;
use std::path::{Path, PathBuf};

use dana_ir::snapshot::Header;

use super::common::guard_source;
use crate::engine::error::Error;
use crate::engine::input::Input;
use crate::engine::pipeline::{Language, Pipeline};
use crate::host::files::{cannot, list_folder};

/// A file NN-PASS.ir.
pub struct Dump {
    number: usize,
    pub pass: String,
    pub path: PathBuf,
    /// None if it has none that can be read.
    header: Option<Header>,
}

pub struct Dumps {
    folder: PathBuf,
    /// In the order of their numbers.
    pub files: Vec<Dump>,
    /// The pipeline that the first header names.
    pipeline: Option<Pipeline>,
}

/// Removes what an earlier run left, since a new one that stops early, or has other passes, would
/// not overwrite it all.
///
/// A file is ours only if its name and its header give the same pass. Those up to `start` stay, as
/// a run that resumes from there goes on from them.
pub fn remove_earlier(folder: &Path, start: usize, source: Option<&Path>) -> Result<(), Error> {
    if !folder.is_dir() {
        return Ok(());
    }
    for Dump { number, pass, path, header } in Dumps::in_folder(folder)?.files {
        let is_ours = header.is_some_and(|header| header.after == pass)
            && path.ends_with(format!("{number:02}-{pass}.ir"))
            && !path.is_symlink();
        if is_ours && number > start && guard_source(&path, source).is_ok() {
            fs::remove_file(&path)
                .map_err(|error| cannot("remove", &path.display().to_string(), &error))?;
        }
    }
    Ok(())
}

impl Dump {
    fn at(path: PathBuf) -> Option<Dump> {
        path.extension()
            .filter(|extension| extension.eq_ignore_ascii_case("ir") && path.is_file())?;
        let (number, pass) = path.file_stem()?.to_str()?.split_once('-')?;
        let number = number.parse().ok()?;
        let header =
            Input::from_file(&path).ok().and_then(|input| Header::read(input.text()).ok()?);
        Some(Dump { number, pass: pass.into(), header, path })
    }
}

impl Dumps {
    pub fn in_folder(folder: &Path) -> Result<Dumps, Error> {
        let mut files: Vec<_> = list_folder(folder)?.into_iter().filter_map(Dump::at).collect();
        files.sort_by_key(|dump| dump.number);
        let header = files.iter().find_map(|dump| dump.header.as_ref());
        let pipeline = header.and_then(|header| {
            Pipeline::new(Language::named(&header.language).ok()?, header.options.clone()).ok()
        });
        Ok(Dumps { folder: folder.into(), files, pipeline })
    }

    pub fn find(&self, pass: &str) -> Option<&Dump> {
        self.files.iter().find(|dump| dump.pass == pass)
    }

    /// A line that names two files which no one run could have written, if there are such.
    pub fn mixture(&self) -> Option<String> {
        let clash = |earlier: &Dump, later: &Dump| {
            let headers = earlier.header.as_ref().zip(later.header.as_ref());
            earlier.pass == later.pass
                || headers.is_some_and(|(a, b)| a.language != b.language || a.options != b.options)
        };
        self.files.iter().enumerate().find_map(|(index, later)| {
            let earlier = self.files[..index].iter().find(|earlier| clash(earlier, later))?;
            let [folder, earlier, later] =
                [&self.folder, &earlier.path, &later.path].map(|path| path.display());
            Some(format!(
                "{folder} holds stale files: {earlier} and {later} are from different runs.\n"
            ))
        })
    }

    /// A line that names the first snapshot which the other folder has, and this one should have
    /// but lacks.
    ///
    /// A run owes none for a pass that its options leave out, or that lies before the snapshot it
    /// resumed from.
    pub fn gap(&self, other: &Dumps) -> Option<String> {
        let is_owed = |dump: &Dump| match (&self.pipeline, self.files.first()) {
            (Some(pipeline), Some(first)) => {
                pipeline.count_through(&dump.pass).is_ok_and(|count| count > first.number)
            }
            _ => true,
        };
        let missing =
            other.files.iter().find(|dump| self.find(&dump.pass).is_none() && is_owed(dump))?;
        let folder = self.folder.display();
        Some(format!(
            "{folder} was cut short, or has lost a file: it has no snapshot from after `{}`.\n",
            missing.pass
        ))
    }

    /// The last pass here, if the pipeline goes on after it.
    pub fn early_end(&self) -> Option<&str> {
        let last = self.files.last()?;
        (self.pipeline.as_ref()?.passes.last()?.name != last.pass).then_some(&last.pass)
    }
}
