//! What an archive or a folder says of one thing in it, and what can be told from its name.

use std::time::SystemTime;

use encoding_rs::{Encoding, WINDOWS_1252};

pub struct Entry {
    pub name: Name,
    pub kind: EntryKind,
    pub size: u64,
    pub is_executable: bool,
    pub modified: SystemTime,
}

#[derive(Clone, Copy, PartialEq)]
pub enum EntryKind {
    Folder,
    File,
    /// Its contents are its target.
    Link,
    /// A pipe, a socket or a device.
    Special,
}

pub struct Name {
    /// With `/` between its parts. It may lead anywhere.
    pub path: String,
    /// Whether it is not UTF-8, and nobody has said what it is.
    pub is_guessed: bool,
}

impl Name {
    /// Many tools write UTF-8 without marking it so, and little else is valid UTF-8 by chance.
    pub fn decode(bytes: &[u8], encoding: Option<&'static Encoding>, guess: Option<&str>) -> Name {
        let utf8 = str::from_utf8(bytes).ok();
        let text = match (utf8, encoding, guess) {
            (Some(text), _, _) | (None, None, Some(text)) => text.into(),
            _ => encoding.unwrap_or(WINDOWS_1252).decode_without_bom_handling(bytes).0,
        };
        // Some tools on Windows write its own separator.
        let path = text.replace('\\', "/").trim_start_matches("./").to_owned();
        Name { path, is_guessed: utf8.is_none() && encoding.is_none() }
    }
}

/// What comes along with a student's work, and is no part of it.
#[derive(Clone, Copy, PartialEq)]
pub enum Litter {
    /// Left by the Finder or by Explorer. It can look just like the real files.
    Desktop,
    /// The bulk of cargo's target/, which would take most of what one student may unpack to.
    Build,
    /// Nobody expects these to be graded.
    Cache,
}

impl Litter {
    pub fn of(path: &str) -> Option<Litter> {
        let parts: Vec<&str> = path.split('/').collect();
        let is_of_desktop = |part: &&str| {
            part.starts_with("._")
                || ["__MACOSX", ".DS_Store", "Thumbs.db", "desktop.ini"].contains(part)
        };
        let is_of_build = |parts: &[&str]| {
            matches!(
                parts,
                ["target", "debug" | "release", "deps" | "build" | "incremental" | ".fingerprint"]
            )
        };
        if parts.iter().any(is_of_desktop) {
            Some(Litter::Desktop)
        } else if parts.windows(3).any(is_of_build) {
            Some(Litter::Build)
        } else if parts.iter().any(|part| [".git", "__pycache__"].contains(part)) {
            Some(Litter::Cache)
        } else {
            None
        }
    }
}

/// The path without the ending of an archive, if it has one. Canvas makes `a.tar-1.gz` of a second
/// `a.tar.gz`.
pub fn archive_stem(path: &str) -> Option<&str> {
    let (stem, extension) = path.rsplit_once('.')?;
    match extension.to_ascii_lowercase().as_str() {
        "zip" | "tar" | "tgz" | "7z" | "rar" => Some(stem),
        "gz" | "bz2" | "xz" => stem.rsplit_once(".tar").map(|(stem, _)| stem),
        _ => None,
    }
}

/// The path without `.` and empty parts, or why nothing may be put there.
pub fn enclosed(path: &str) -> Result<String, &'static str> {
    let parts: Vec<&str> = path.split('/').filter(|part| !["", "."].contains(part)).collect();
    let has_drive = path.get(1..3) == Some(":/") || (cfg!(windows) && path.contains(':'));
    if path.starts_with('/') || has_drive || parts.contains(&"..") {
        Err("it would land outside its folder")
    } else if path.len() > 1000 || path.contains('\0') || parts.iter().any(|part| part.len() > 255)
    {
        Err("no file can have such a name")
    } else {
        Ok(parts.join("/"))
    }
}
