//! A class as a learning platform hands it over: one zip or folder, with everyone's work in it.
//!
//! | Step | Read |
//! |---|---|
//! | list each [`entry`] of the download, which is only ever read | [`source`], [`archive`] |
//! | find out whose it is | [`platform`] |
//! | gather one student's files in a [`tree`] in memory, within limits | [`unpack`] |
//! | make a submission of that, taking [`notes`] | [`repair`] |
//!
//! A student's files reach the disk only when their turn comes, and go again once they are graded.

mod archive;
mod entry;
mod notes;
mod platform;
mod repair;
mod source;
mod tree;
mod unpack;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use self::notes::Notes;
use self::platform::Roll;
pub use self::platform::{HandIn, Platform, Student};
use self::repair::Starter;
use self::source::Source;
use self::tree::Tree;
use self::unpack::Unpacker;
use super::failure::{Failure, Kind, Setback};
use super::files::ensure_vacant;
use super::submission::{Submission, Unpacked};
use crate::engine::error::Error;
use crate::engine::render::printable;
use crate::host::files::cannot;
use crate::host::scratch::Scratch;
use crate::host::shell;

pub struct Download {
    path: PathBuf,
    /// Of the names in it that are not UTF-8, if the instructor knows.
    encoding: Option<&'static Encoding>,
    pub roll: Roll,
    source: Source,
    starter: Option<Starter>,
}

/// What came of unpacking and repairing one hand-in.
struct Prepared {
    tree: Tree,
    /// Why it is no submission, even so.
    flaw: Option<String>,
}

impl Download {
    pub fn open(
        path: &Path,
        assignment: &Path,
        encoding: Option<&'static Encoding>,
    ) -> Result<Download, Error> {
        let source = Source::open(path, encoding)?;
        let roll = Roll::of(&source)?;
        if roll.hand_ins.is_empty() {
            return Err(Error::usage(format!("there is no class in {}", path.display()))
                .with_appendix(
                    "A class is a download from Canvas, Moodle or Gradescope, or has a folder or \
                     an archive for each student. To grade one submission, leave out --class."
                        .into(),
                ));
        }
        let starter = Starter::read(&assignment.join("starter"))?;
        Ok(Download { path: path.into(), encoding, roll, source, starter })
    }

    /// Keeps only the hand-ins with these names or identifiers; with none, all stay.
    pub fn select(&mut self, wanted: &[String]) -> Result<(), Error> {
        let hand_ins = &mut self.roll.hand_ins;
        for word in wanted {
            if !hand_ins.iter().any(|hand_in| hand_in.answers_to(word)) {
                return Err(Error::usage(printable(&format!(
                    "{} has no submission or student identifier `{word}`; its first is `{}`",
                    self.path.display(),
                    hand_ins[0].name
                ))));
            }
        }
        if !wanted.is_empty() {
            hand_ins.retain(|hand_in| wanted.iter().any(|word| hand_in.answers_to(word)));
        }
        Ok(())
    }

    /// They stand where the folders of other submissions do.
    pub fn names(&self) -> Vec<PathBuf> {
        self.roll.hand_ins.iter().map(|hand_in| PathBuf::from(&hand_in.name)).collect()
    }

    /// What makes `grade` take just the hand-in of that name.
    pub fn flags(&self, name: &Path) -> String {
        let mut flags = format!("--class {}", shell::path(&self.path));
        if let Some(encoding) = self.encoding {
            flags += &format!(" --name-encoding {}", encoding.name());
        }
        // With `=`, a name may start with a dash.
        format!("{flags} --student={}", shell::word(name))
    }

    /// Unpacks the hand-in that has one of the [`names`](Self::names) into a scratch folder.
    pub fn submission(&self, name: &Path) -> Result<Submission, Setback> {
        let hand_in = self.roll.hand_ins.iter().find(|hand_in| Path::new(&hand_in.name) == name);
        let Prepared { tree, flaw } = self.prepare(hand_in.expect("the name is one of ours"))?;
        if let Some(why) = flaw {
            return Err(no_submission(&why));
        }
        let scratch = Scratch::new()?;
        write(&tree, scratch.path())?;
        let mut submission = match Submission::open(scratch.path()) {
            Err(Setback::Submission(failure)) => {
                let folder = format!("{}{}", scratch.path().display(), std::path::MAIN_SEPARATOR);
                return Err(no_submission(&failure.message.replace(&folder, "")));
            }
            other => other?,
        };
        let mut hasher = DefaultHasher::new();
        (name, &tree).hash(&mut hasher);
        submission.unpacked = Some(Unpacked { fingerprint: hasher.finish(), _scratch: scratch });
        Ok(submission)
    }

    /// Writes each hand-in as it would be graded, and gives a warning for each that is no
    /// submission.
    pub fn unpack_into(&self, target: &Path) -> Result<Vec<String>, Error> {
        ensure_vacant(target)?;
        let absolute = std::path::absolute(target)?;
        let nearest = absolute.ancestors().find_map(|folder| folder.canonicalize().ok());
        let download = self.path.canonicalize()?;
        if nearest.is_some_and(|folder| folder.starts_with(download)) {
            let why = format!("{} is in the download, which is never changed", target.display());
            return Err(Error::usage(why));
        }
        let mut warnings = Vec::new();
        for hand_in in &self.roll.hand_ins {
            let Prepared { tree, flaw } = self.prepare(hand_in)?;
            let written = Setback::sort(write(&tree, &target.join(&hand_in.name)))?;
            if let Some(why) = flaw.or(written.err().map(|failure| failure.message)) {
                warnings.push(printable(&format!("{}: {why}", hand_in.name)));
            }
        }
        Ok(warnings)
    }

    fn prepare(&self, hand_in: &HandIn) -> io::Result<Prepared> {
        let mut unpacker = Unpacker::new(self.encoding);
        for part in &hand_in.parts {
            unpacker.add_from(&self.source, part.entry, &part.path)?;
        }
        if self.roll.platform == Platform::Canvas {
            repair::take_off_numbers(&mut unpacker.tree, &mut unpacker.notes);
        }
        unpacker.open_archives();
        let Unpacker { mut tree, mut notes, .. } = unpacker;
        let outcome = repair::make_submission(&mut tree, self.starter.as_ref(), &mut notes);
        let flaw = outcome.err().map(|why| explain(why, &notes));
        hand_in.notes.get_or_init(|| notes);
        Ok(Prepared { tree, flaw })
    }
}

/// What was refused is likely to be the cause.
fn explain(why: String, notes: &Notes) -> String {
    match notes.refusals().first() {
        Some(refusal) => format!("{why}; {refusal}"),
        None => why,
    }
}

/// Names that this file system cannot hold or tell apart are the student's trouble, and the rest
/// is ours.
fn write(tree: &Tree, folder: &Path) -> Result<(), Setback> {
    use io::ErrorKind::{AlreadyExists, InvalidFilename, InvalidInput, NotADirectory};
    tree.write(folder).map_err(|error| match error.kind() {
        AlreadyExists | InvalidFilename | InvalidInput | NotADirectory => {
            no_submission(&format!("its files cannot have their names here: {error}"))
        }
        _ => cannot("write", &folder.display().to_string(), &error).into(),
    })
}

fn no_submission(why: &str) -> Setback {
    Failure::new(Kind::Submission, why).seen_as(why).into()
}
