//! A file name for each submission: one that any system takes, and that no other submission has.

use std::collections::HashSet;
use std::path::{Component, Path};

/// In bytes. Most systems take 255, and a number and an extension are still to come.
const LONGEST: usize = 200;

pub struct Name {
    stem: String,
    /// From 1, which is not written.
    number: usize,
}

impl Name {
    pub fn file(&self) -> String {
        let Name { stem, number } = self;
        if self.is_numbered() { format!("{stem} ({number}).txt") } else { format!("{stem}.txt") }
    }

    pub fn is_numbered(&self) -> bool {
        self.number > 1
    }

    pub fn count_up(&mut self) {
        self.number += 1;
    }
}

/// Some file systems do not tell capitals from small letters, so neither do we.
pub fn for_files(submissions: &[&str]) -> Vec<Name> {
    let paths: Vec<Vec<&str>> = submissions.iter().map(|name| folders_in(name)).collect();
    let mut taken = HashSet::new();
    let mut names = Vec::new();
    for path in &paths {
        let stem = fit_for_a_file(&distinct_end(path, &paths).join("-"));
        let mut name = Name { stem, number: 1 };
        while !taken.insert(name.file().to_lowercase()) {
            name.count_up();
        }
        names.push(name);
    }
    names
}

fn folders_in(path: &str) -> Vec<&str> {
    let named = Path::new(path).components().filter(|part| matches!(part, Component::Normal(_)));
    named.filter_map(|part| part.as_os_str().to_str()).collect()
}

/// The fewest last folders that tell it from the others: `ada/pass`, if there is a `bob/pass`.
fn distinct_end<'a>(path: &'a [&'a str], all: &[Vec<&'a str>]) -> &'a [&'a str] {
    let is_shared = |end: &[&str]| all.iter().any(|other| other != path && other.ends_with(end));
    let mut ends = (0..path.len()).rev().map(|start| &path[start..]);
    ends.find(|end| !is_shared(end)).unwrap_or(path)
}

fn fit_for_a_file(name: &str) -> String {
    let name = name.replace(['<', '>', ':', '"', '/', '\\', '|', '?', '*'], "_");
    let name = name[..name.floor_char_boundary(LONGEST)].trim();
    if name.is_empty() {
        "submission".into()
    } else if name.starts_with(['.', '-']) || is_device(name) {
        // It would be hidden, or be taken for an option or a device.
        format!("_{name}")
    } else {
        name.into()
    }
}

/// On Windows, whatever extension follows.
fn is_device(name: &str) -> bool {
    let start = name.split('.').next().unwrap_or_default().trim_end().to_uppercase();
    match start.strip_suffix(char::is_numeric) {
        Some(port) => matches!(port, "COM" | "LPT"),
        None => matches!(start.as_str(), "CON" | "PRN" | "AUX" | "NUL"),
    }
}
