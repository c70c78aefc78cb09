//! Groups the entries of a download by the first part of their paths.

use std::collections::BTreeMap;

use crate::course::download::entry::{EntryKind, Litter, enclosed};
use crate::course::download::source::{EntryId, Source};
use crate::course::download::tree::is_manifest;

/// A file at the top, or a folder there with all that is in it.
pub struct Top {
    pub name: String,
    pub is_folder: bool,
    pub parts: Vec<Part>,
}

pub struct Part {
    pub entry: EntryId,
    /// From what it is a part of.
    pub path: String,
}

impl Top {
    pub fn all_of(source: &Source) -> Vec<Top> {
        group(source, source.entries.iter().map(|(id, entry)| (id, entry.name.path.as_str())))
    }

    pub fn inside(&self, source: &Source) -> Vec<Top> {
        group(source, self.parts.iter().map(|part| (part.entry, part.path.as_str())))
    }

    /// Whether it shows that the folder around it is one student's work, and not a class.
    pub fn is_of_one_student(&self) -> bool {
        is_manifest(&self.name) || ["assignment.toml", "Cargo.toml"].contains(&self.name.as_str())
    }

    pub fn is_nobodys(&self) -> bool {
        let is_hidden = self.name.starts_with('.') && !self.name.contains("_assignsubmission_");
        is_hidden || Litter::of(&self.name).is_some() || enclosed(&self.name).is_err()
    }
}

fn group<'a>(source: &Source, paths: impl Iterator<Item = (EntryId, &'a str)>) -> Vec<Top> {
    let mut tops: BTreeMap<&str, Top> = BTreeMap::new();
    for (entry, path) in paths.filter(|(_, path)| !path.is_empty()) {
        let (name, rest) = match path.split_once('/') {
            // What starts outside the download is in no folder of it.
            Some((name, rest)) if !name.is_empty() && enclosed(&path[..=name.len()]).is_ok() => {
                (name, rest)
            }
            _ => (path, ""),
        };
        let new = || Top { name: name.into(), is_folder: false, parts: Vec::new() };
        let top = tops.entry(name).or_insert_with(new);
        top.is_folder |= !rest.is_empty() || source.entries[entry].kind == EntryKind::Folder;
        top.parts.push(Part { entry, path: rest.into() });
    }
    tops.into_values().collect()
}
