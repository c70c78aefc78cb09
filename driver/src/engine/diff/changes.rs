//! The lines in which two listings differ, once the second has been given the names of the first.
//!
//! Numbering both programs' names as they appear would not do: one extra temporary would shift
//! every later number. So the lines are first matched with their names blanked out. Each matched
//! pair votes for the names in its blanks to be the same, and the pairs of names with the most
//! votes win.

use std::cmp::Reverse;
use std::hash::Hash;
use std::time::Duration;

use dana_ir::{IndexMap, IndexSet};
use similar::algorithms::{Capture, Compact, Replace, myers};
use similar::{DiffOp, DiffTag};

use super::listing::{Line, Listing, Referent, opens_function};
use crate::engine::platform::Platform;
use crate::engine::render::printable;

/// How many unchanged lines are shown around a change, and how many lines in all.
const CONTEXT: usize = 2;
const MOST_SHOWN: usize = 60;

/// The scope of each name that only the second program has begins here.
const UNMATCHED: usize = usize::MAX / 2;

pub struct Changes {
    sections: Vec<Pair>,
    /// The names of the first program, which those of only the second must not be taken for.
    taken: IndexSet<dana_ir::Name>,
}

struct Pair {
    old: Vec<Line>,
    new: Vec<Line>,
    steps: Vec<DiffOp>,
}

impl Changes {
    pub fn between(old: Listing, new: Listing, platform: &'static dyn Platform) -> Changes {
        let pairs = pair_sections(&old, &new);
        let renaming = elect(&pairs, &old, &new, platform);
        let rename = |name: &Referent| match renaming.get(name) {
            Some(&renamed) => renamed,
            None if new.defined.contains(name) || old.defined.contains(name) => {
                Referent { scope: UNMATCHED + name.scope, ..*name }
            }
            None => *name,
        };
        let sections = pairs.into_iter().map(|(old, new)| {
            let renamed = |line: &Line| Line {
                shape: line.shape.clone(),
                names: line.names.iter().map(rename).collect(),
            };
            let new: Vec<Line> = new.iter().map(renamed).collect();
            Pair { steps: align(old, &new, platform), old: old.to_vec(), new }
        });
        Changes {
            sections: sections.collect(),
            taken: old.defined.iter().map(|referent| referent.name).collect(),
        }
    }

    /// How many lines are removed or added.
    pub fn count(&self) -> usize {
        let steps = self.sections.iter().flat_map(|pair| &pair.steps);
        let changes = steps.filter(|step| step.tag() != DiffTag::Equal);
        changes.map(|step| step.old_range().len() + step.new_range().len()).sum()
    }

    /// The first changes, in colour, each under the heading of its function.
    pub fn render(&self) -> String {
        let mut rows = Vec::new();
        for Pair { old, new, steps } in &self.sections {
            let mut last_heading = None;
            for hunk in similar::group_diff_ops(steps.clone(), CONTEXT) {
                let first =
                    hunk.iter().find(|step| step.tag() != DiffTag::Equal).unwrap_or(&hunk[0]);
                let heading = heading(old, first.old_range().start)
                    .or(new.first())
                    .map(|line| self.spell(line));
                let title = heading.as_deref().filter(|_| heading != last_heading).unwrap_or("…");
                rows.push(format!("\x1b[1;36m@@ {}\x1b[0m", title.trim().trim_end_matches(" {")));
                last_heading = heading;
                for step in hunk {
                    let old = old[step.old_range()].iter();
                    let new = new[step.new_range()].iter();
                    if step.tag() == DiffTag::Equal {
                        rows.extend(old.map(|line| format!("  {}", self.spell(line))));
                    } else {
                        rows.extend(
                            old.map(|line| format!("\x1b[31m- {}\x1b[0m", self.spell(line))),
                        );
                        rows.extend(
                            new.map(|line| format!("\x1b[32m+ {}\x1b[0m", self.spell(line))),
                        );
                    }
                }
            }
        }
        if rows.len() > MOST_SHOWN {
            rows.truncate(MOST_SHOWN);
            rows.push(format!("… and more: {} lines differ in all", self.count()));
        }
        rows.into_iter().map(|row| row + "\n").collect()
    }

    fn spell(&self, line: &Line) -> String {
        printable(&line.text(|Referent { name, scope, .. }| {
            format!(
                "{name}{}",
                if scope >= UNMATCHED && self.taken.contains(&name) { "'" } else { "" }
            )
        }))
    }
}

/// Functions go together by their names, and those that are left over by their order.
fn pair_sections<'a>(old: &'a Listing, new: &'a Listing) -> Vec<(&'a [Line], &'a [Line])> {
    let old_names: IndexSet<_> = old.sections.iter().map(|section| section.name).collect();
    let (named, others): (Vec<_>, Vec<_>) =
        new.sections.iter().partition(|section| old_names.contains(&section.name));
    let named: IndexMap<_, _> = named.into_iter().map(|section| (section.name, section)).collect();
    let mut others = others.into_iter();
    let mut pairs = Vec::new();
    for section in &old.sections {
        let partner = named.get(&section.name).copied().or_else(|| others.next());
        pairs.push((&section.lines[..], partner.map_or(&[][..], |partner| &partner.lines)));
    }
    pairs.extend(others.map(|section| (&[][..], &section.lines[..])));
    pairs
}

/// That a name of the new program stands for one of the old.
#[derive(PartialEq, Eq, Hash)]
struct Match {
    to: Referent,
    from: Referent,
}

/// For names of the new program, those of the old one. No two get the same.
fn elect(
    pairs: &[(&[Line], &[Line])],
    old: &Listing,
    new: &Listing,
    platform: &'static dyn Platform,
) -> IndexMap<Referent, Referent> {
    fn shapes(lines: &[Line]) -> Vec<&str> {
        lines.iter().map(|line| line.shape.as_str()).collect()
    }
    let mut votes: IndexMap<Match, usize> = IndexMap::default();
    for (old, new) in pairs {
        let steps = align(&shapes(old), &shapes(new), platform);
        for step in steps.iter().filter(|step| step.tag() == DiffTag::Equal) {
            for (old, new) in old[step.old_range()].iter().zip(&new[step.new_range()]) {
                for (&to, &from) in old.names.iter().zip(&new.names) {
                    *votes.entry(Match { to, from }).or_default() += 1;
                }
            }
        }
        // A name that stands only in changed lines may at least keep its spelling.
        let spelled: IndexMap<_, _> = old
            .iter()
            .flat_map(|line| &line.names)
            .map(|&referent| ((referent.name, referent.kind), referent))
            .collect();
        for &name in new.iter().flat_map(|line| &line.names) {
            if let Some(&same) = spelled.get(&(name.name, name.kind)) {
                votes.entry(Match { to: same, from: name }).or_default();
            }
        }
    }
    votes.retain(|Match { to, from }, _| {
        to.kind == from.kind && old.defined.contains(to) && new.defined.contains(from)
    });
    votes.sort_by_key(|Match { to, from }, &count| (Reverse(count), to.name != from.name));
    let mut renaming = IndexMap::default();
    let mut given = IndexSet::default();
    for Match { to, from } in votes.into_keys() {
        if !renaming.contains_key(&from) && given.insert(to) {
            renaming.insert(from, to);
        }
    }
    renaming
}

/// For two huge and unlike lists, the best match is not worth waiting for.
fn align<T: Eq + Hash>(old: &[T], new: &[T], platform: &'static dyn Platform) -> Vec<DiffOp> {
    let deadline = platform.deadline(Duration::from_secs(2));
    // `similar::capture_diff_slices` would compile all of that crate's algorithms for each `T`.
    let mut steps = Compact::new(Replace::new(Capture::new()), old, new);
    let Ok(()) = myers::diff_deadline(&mut steps, old, 0..old.len(), new, 0..new.len(), deadline);
    steps.into_inner().into_inner().into_ops()
}

/// The line that opens the innermost function around that line; or else the first of all.
fn heading(lines: &[Line], index: usize) -> Option<&Line> {
    let indent = |line: &Line| line.shape.len() - line.shape.trim_start().len();
    let depth = lines.get(index).map_or(usize::MAX, indent);
    let opens = |line: &&Line| {
        line.shape.starts_with(".type ")
            || (opens_function(line.shape.trim_start()) && indent(line) < depth)
    };
    lines[..index].iter().rfind(opens).or(lines.first())
}
