//! Reads the two kinds of file that people write by hand: assignment.toml and submission.toml.

use std::path::{Path, PathBuf};

use dana_ir::Loc;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::error::Error;
use crate::input::{Input, list_folder};
use crate::render::Message;

/// The version of both formats that this release writes, and the newest that it reads.
pub const VERSION: u32 = 1;

/// The file of that name in the folder, in whichever case its letters are.
pub fn find(folder: &Path, name: &str) -> Option<PathBuf> {
    let is_named = |path: &PathBuf| path.file_name().is_some_and(|own| own.eq_ignore_ascii_case(name));
    Some(folder.join(name))
        .filter(|path| path.is_file())
        .or_else(|| list_folder(folder).ok()?.into_iter().find(is_named))
}

pub fn parse<T: DeserializeOwned>(file: &Input) -> Result<T, Error> {
    #[derive(Deserialize)]
    struct Versioned {
        version: Option<u32>,
    }
    // A newer format may have keys that we do not know; its version is the better error.
    match read::<Versioned>(file)?.version {
        None | Some(1..=VERSION) => read(file),
        Some(version) => Err(Error::usage(format!(
            "{} has version {version}, and this release reads only up to version {VERSION}",
            file.name()
        ))),
    }
}

fn read<T: DeserializeOwned>(file: &Input) -> Result<T, Error> {
    toml::from_str(file.text()).map_err(|error| {
        let why =
            error.message().replace("unknown field", "unknown key").replace("missing field", "missing key");
        let loc = Loc::new(0, error.span().unwrap_or_default());
        let mut message = Message::error(why, loc, file);
        let line = file.text().lines().nth(file.position(loc.bytes().start).0 - 1).unwrap_or_default();
        if line.contains(['“', '”', '‘', '’']) {
            message.help = Some("this line has curly quotes; write them as \"".into());
        }
        Error::usage(format!("{} is not valid", file.name())).with_appendix(message.render(false))
    })
}

/// The text as a string in TOML, which is also one in YAML.
pub fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
