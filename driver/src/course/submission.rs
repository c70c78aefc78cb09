//! A student's folder: submission.toml, and whatever its commands need.

use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use dana_ir::snapshot::Format;
use serde::Deserialize;

use super::failure::{Failure, Kind};
use super::settings::Settings;
use super::{files, toml_file};
use crate::input::{Input, list_folder};
use crate::outside::process::{self, Ending, Limits};
use crate::outside::{Answer, OutsidePass, quoted};
use crate::pipeline::Pass;

const FILE: &str = "submission.toml";
const VERSION: u32 = 1;

/// More than this is not copied.
const LARGEST: u64 = 1 << 30;

/// What tools need in order to be found and to run. No other variable reaches a submission.
const ENVIRONMENT: &str = "PATH HOME USER LANG LC_ALL LC_CTYPE CARGO_HOME RUSTUP_HOME RUSTUP_TOOLCHAIN PYENV_ROOT \
                           PYENV_VERSION VIRTUAL_ENV JAVA_HOME SystemRoot PATHEXT COMSPEC USERPROFILE TEMP TMP";

pub struct Submission {
    folder: PathBuf,
    manifest: Manifest,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    #[serde(default, rename = "version")]
    _version: u32,
    #[serde(deserialize_with = "words")]
    run: Vec<String>,
    #[serde(default, deserialize_with = "words")]
    build: Vec<String>,
    #[serde(default)]
    format: Spelling,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Spelling {
    #[default]
    Text,
    Json,
}

fn words<'de, D: serde::Deserializer<'de>>(input: D) -> Result<Vec<String>, D::Error> {
    let why = "expected a list of words, such as [\"python3\", \"my_pass.py\"]";
    Vec::deserialize(input).map_err(|_| serde::de::Error::custom(why))
}

impl Submission {
    pub fn is_in(folder: &Path) -> bool {
        toml_file::find(folder, FILE).is_some()
    }

    pub fn open(folder: &Path) -> Result<Submission, Failure> {
        let fail = |why: &dyn ToString| Failure::new(Kind::Submission, why.to_string());
        let file = match &manifests(folder, 2)[..] {
            [file] => file.clone(),
            [] if folder.is_file() => {
                return Err(fail(&"this is a file, and a submission is a folder; unpack it first"));
            }
            [] => return Err(fail(&format!("there is no {FILE} in the folder"))),
            _ => {
                return Err(fail(&format!(
                    "there is no {FILE} in the folder, and several in the folders inside it"
                )));
            }
        };
        let text = Input::from_file(&file).map_err(|error| fail(&error))?;
        let manifest: Manifest =
            toml_file::parse(&Input::from_text(FILE, text.text()), VERSION).map_err(|error| fail(&error))?;
        if manifest.run.is_empty() {
            return Err(fail(&format!("`run` is empty in {FILE}")));
        }
        let folder = std::path::absolute(file.parent().unwrap_or(folder)).map_err(|error| fail(&error))?;
        Ok(Submission { folder, manifest })
    }

    /// The same, already built, and started by another command.
    pub fn with_command(mut self, run: Vec<String>) -> Submission {
        (self.manifest.run, self.manifest.build) = (run, Vec::new());
        self
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn format(&self) -> Format {
        match self.manifest.format {
            Spelling::Text => Format::Text,
            Spelling::Json => Format::Json,
        }
    }

    /// Its files. What a build left behind is of no use if there is to be another build.
    pub(super) fn contents(&self) -> io::Result<Vec<(PathBuf, Metadata)>> {
        let builds = !self.manifest.build.is_empty();
        let is_skipped = |path: &Path| match files::name_of(path).as_str() {
            "target" => builds && files::is_cache(path),
            name => name == ".git",
        };
        files::walk(&self.folder, &is_skipped)
    }

    pub(super) fn copy_to(self, folder: PathBuf) -> Result<Submission, Failure> {
        let copy = || {
            let contents = self.contents()?;
            if contents.iter().map(|(_, metadata)| metadata.len()).sum::<u64>() > LARGEST {
                return Err(io::Error::other(format!("it is larger than {} MiB", LARGEST >> 20)));
            }
            fs::create_dir(&folder)?;
            contents.iter().try_for_each(|(path, metadata)| {
                copy_one(&self.folder.join(path), &folder.join(path), metadata)
            })
        };
        copy().map_err(|error| {
            Failure::new(Kind::Submission, format!("the folder cannot be copied: {error}"))
        })?;
        Ok(Submission { folder, ..self })
    }

    pub(super) fn build(&self, settings: &Settings) -> Result<(), Failure> {
        if self.manifest.build.is_empty() {
            return Ok(());
        }
        let outside = self.outside(&self.manifest.build, settings, settings.limits.for_build());
        let why = match process::run(outside.command(), Vec::new(), outside.limits) {
            Ok(finished) if finished.ending == Ending::Exited(0) => return Ok(()),
            Ok(finished) => {
                let said = [finished.errors, finished.output].concat();
                let said =
                    quoted(&String::from_utf8_lossy(&said)).replacen("its standard error", "it said", 1);
                format!("{}\n{said}", finished.ending)
            }
            Err(error) => format!("did not start: {error}"),
        };
        Err(self.failure(Kind::Build, &format!("the build, `{}`, {why}", self.manifest.build.join(" "))))
    }

    /// Its output, or `None` if it rejects the program; and what it wrote on its standard error.
    pub(super) fn run(
        &self,
        pass: &Pass,
        snapshot: &str,
        settings: &Settings,
    ) -> Result<(Option<Input>, String), Failure> {
        let outside = self.outside(&self.manifest.run, settings, settings.limits.for_case());
        let command = format!("`{}`", self.manifest.run.join(" "));
        let (answer, remarks) = outside
            .ask(&pass.name, snapshot.into(), pass.reports)
            .map_err(|error| self.failure(Kind::Command, &format!("{command} did not start: {error}")))?;
        let remarks = self.without_folder(&quoted(&remarks));
        let (kind, why) = match answer {
            Answer::Output(output) => return Ok((Some(output), remarks)),
            Answer::Rejection => return Ok((None, remarks)),
            Answer::Silence => (Kind::Command, "wrote nothing".to_owned()),
            Answer::Failure(ending @ (Ending::Exited(_) | Ending::Killed(_))) => {
                (Kind::Command, ending.to_string())
            }
            Answer::Failure(ending) => (Kind::Limit, ending.to_string()),
        };
        Err(self.failure(kind, &format!("{command} {why}\n{remarks}")))
    }

    fn outside(&self, words: &[String], settings: &Settings, limits: Limits) -> OutsidePass {
        let mut words = words.to_vec();
        // Systems differ on which folder a relative path to a program starts from.
        if words[0].contains(['/', '\\']) {
            words[0] = self.folder.join(&words[0]).display().to_string();
        }
        let names = ENVIRONMENT.split_whitespace().chain(settings.environment.iter().map(String::as_str));
        let environment = names.filter_map(|name| Some((name.to_owned(), std::env::var(name).ok()?)));
        // Otherwise Python's sets go in another order on every run, and marks might too.
        let environment = [("PYTHONHASHSEED".into(), "0".into())].into_iter().chain(environment).collect();
        OutsidePass {
            words,
            folder: Some(self.folder.clone()),
            environment: Some(environment),
            format: self.format(),
            limits,
        }
    }

    fn failure(&self, kind: Kind, message: &str) -> Failure {
        Failure::new(kind, self.without_folder(message))
    }

    /// A scratch folder's name means nothing to a reader, and differs on every run.
    fn without_folder(&self, message: &str) -> String {
        let folder = self.folder.display().to_string();
        message.replace(&format!("{folder}{}", std::path::MAIN_SEPARATOR), "").replace(&folder, ".")
    }
}

/// Students often hand in the folder around their submission, so we look a little way in.
fn manifests(folder: &Path, depth: usize) -> Vec<PathBuf> {
    match toml_file::find(folder, FILE) {
        Some(file) => vec![file],
        None if depth == 0 => Vec::new(),
        None => list_folder(folder).iter().flatten().flat_map(|inner| manifests(inner, depth - 1)).collect(),
    }
}

/// Pipes, sockets and devices are passed over.
fn copy_one(from: &Path, to: &Path, metadata: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    if metadata.is_symlink() {
        return std::os::unix::fs::symlink(fs::read_link(from)?, to);
    }
    if metadata.is_dir() {
        fs::create_dir(to)
    } else if metadata.is_file() {
        fs::copy(from, to).map(drop)
    } else {
        Ok(())
    }
}
