//! Tells from the names at the top of a download which platform made it, and whose each entry is.

mod canvas;
mod claim;
mod gradescope;
mod moodle;
mod top;

use std::io;
use std::sync::OnceLock;

use dana_ir::IndexMap;
use serde::Serialize;

use self::claim::Claim;
pub use self::claim::Student;
use self::gradescope::{METADATA, Metadata};
use self::top::{Part, Top};
use super::entry::archive_stem;
use super::notes::Notes;
use super::source::Source;
use super::tree::join;
use crate::engine::render::printable;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Platform {
    Canvas,
    Moodle,
    Gradescope,
    /// A folder or an archive for each student, such as cloned repositories.
    Folders,
}

/// Who has handed in what.
pub struct Roll {
    pub platform: Platform,
    /// In the order of their names.
    pub hand_ins: Vec<HandIn>,
    /// The paths that are nobody's.
    pub unclaimed: Vec<String>,
}

/// All that one student or group has handed in.
pub struct HandIn {
    /// Unlike any other's, printable, and fit to be a folder's.
    pub name: String,
    pub students: Vec<Student>,
    pub is_late: Option<bool>,
    pub(super) parts: Vec<Part>,
    /// There once it has been unpacked.
    pub notes: OnceLock<Notes>,
}

impl Roll {
    pub(super) fn of(source: &Source) -> io::Result<Roll> {
        Roll::from_tops(source, &Top::all_of(source))
    }

    fn from_tops(source: &Source, tops: &[Top]) -> io::Result<Roll> {
        let platform = Platform::of(tops);
        if platform == Platform::Folders && tops.iter().any(Top::is_of_one_student) {
            return Ok(Roll { platform, hand_ins: Vec::new(), unclaimed: Vec::new() });
        }
        let metadata = read_metadata(source, tops)?;
        let mut hand_ins: IndexMap<String, HandIn> = IndexMap::default();
        let mut unclaimed = Vec::new();
        // Whoever Gradescope lists gets a row, even with no files.
        for claim in metadata.keys().filter_map(|name| gradescope::claim(name, &metadata)) {
            hand_ins.insert(claim.key.clone(), HandIn::new(&claim));
        }
        for top in tops.iter().filter(|top| top.name != METADATA) {
            let Some(claim) = platform.claim(top, &metadata) else {
                unclaimed.push(top.name.clone());
                continue;
            };
            let hand_in = hand_ins.entry(claim.key.clone()).or_insert_with(|| HandIn::new(&claim));
            hand_in.is_late = hand_in.is_late.max(claim.is_late);
            // A plain file cannot stand for the student's whole folder.
            let file =
                if claim.file.is_empty() && !top.is_folder { &top.name } else { &claim.file };
            for part in &top.parts {
                hand_in.parts.push(Part { entry: part.entry, path: join(file, &part.path) });
            }
        }

        // The only folder may be one around the whole class.
        if platform == Platform::Folders
            && hand_ins.len() == 1
            && let Some(wrapper) = tops.iter().find(|top| hand_ins.contains_key(&top.name))
        {
            let inner = Roll::from_tops(source, &wrapper.inside(source))?;
            if inner.platform != Platform::Folders || inner.hand_ins.len() > 1 {
                unclaimed.extend(inner.unclaimed.iter().map(|path| join(&wrapper.name, path)));
                return Ok(Roll { unclaimed, ..inner });
            }
        }
        Ok(Roll { platform, hand_ins: with_distinct_names(hand_ins.into_values()), unclaimed })
    }
}

impl Platform {
    /// One name that happens to look like a platform's does not make a folder of repositories its.
    fn of(tops: &[Top]) -> Platform {
        if tops.iter().any(|top| top.name == METADATA) {
            return Platform::Gradescope;
        }
        let no_metadata = Metadata::default();
        let is_claimed =
            |platform: Platform, top: &Top| platform.claim(top, &no_metadata).is_some();
        for platform in [Platform::Moodle, Platform::Canvas] {
            let (own, others): (Vec<_>, Vec<_>) =
                tops.iter().partition(|top| is_claimed(platform, top));
            let rivals = others.iter().filter(|top| is_claimed(Platform::Folders, top)).count();
            let is_flat = own.iter().any(|top| !top.is_folder);
            if own.len() >= rivals.max(1) && (is_flat || platform == Platform::Moodle) {
                return platform;
            }
        }
        Platform::Folders
    }

    fn claim(self, top: &Top, metadata: &Metadata) -> Option<Claim> {
        if top.is_nobodys() {
            return None;
        }
        match self {
            Platform::Canvas => canvas::claim(&top.name),
            Platform::Moodle => moodle::claim(&top.name),
            Platform::Gradescope => gradescope::claim(&top.name, metadata),
            Platform::Folders => {
                let id = if top.is_folder { &top.name } else { archive_stem(&top.name)? };
                let student = Student { id: Some(id.into()), ..Student::default() };
                Some(Claim::new(&top.name, vec![student], ""))
            }
        }
    }
}

impl HandIn {
    fn new(claim: &Claim) -> HandIn {
        HandIn {
            name: claim.name.clone(),
            students: claim.students.clone(),
            is_late: claim.is_late,
            parts: Vec::new(),
            notes: OnceLock::new(),
        }
    }

    pub(super) fn answers_to(&self, word: &str) -> bool {
        self.name == word || self.students.iter().any(|student| student.id.as_deref() == Some(word))
    }
}

fn read_metadata(source: &Source, tops: &[Top]) -> io::Result<Metadata> {
    let Some(top) = tops.iter().find(|top| top.name == METADATA) else {
        return Ok(Metadata::default());
    };
    let bytes = source
        .contents(top.parts[0].entry)?
        .map_err(|error| io::Error::other(format!("cannot read {METADATA}: {error}")))?;
    Ok(gradescope::read_metadata(&String::from_utf8_lossy(&bytes)))
}

/// They differ even where case does not count, as in some file systems.
fn with_distinct_names(hand_ins: impl Iterator<Item = HandIn>) -> Vec<HandIn> {
    let mut by_name = IndexMap::default();
    for mut hand_in in hand_ins {
        let plain = printable(&hand_in.name).replace(['/', '\\', '\n', '\t'], "_");
        let plain = &plain[..plain.floor_char_boundary(200)];
        hand_in.name = plain.into();
        for number in 2.. {
            if !by_name.contains_key(&hand_in.name.to_lowercase()) {
                break;
            }
            hand_in.name = format!("{plain} ({number})");
        }
        by_name.insert(hand_in.name.to_lowercase(), hand_in);
    }
    by_name.sort_keys();
    by_name.into_values().collect()
}
