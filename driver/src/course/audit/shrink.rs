//! Cuts a witness down, in any language, by going on its indentation.

use crate::course::case::Program;
use crate::engine::input::Input;

/// A program of so many lines is left as it is, comments and all.
const SMALL: usize = 25;
const MOST_TRIES: usize = 150;

/// Removes runs of lines for as long as the program `still_shows` what it did: halves first, and in
/// the end single lines. A line always goes with those that are indented under it.
pub fn shrunk(program: &Program, still_shows: impl Fn(&Program) -> bool) -> Program {
    let with = |lines: &[&str]| Program {
        source: Input::from_text(program.source.name(), &lines.join("\n")),
        ..program.clone()
    };
    let mut lines: Vec<&str> = program.source.text().lines().collect();
    let mut tries = 0;
    let mut length = lines.len() / 2;
    while length > 0 && lines.len() > SMALL && tries < MOST_TRIES {
        let mut end = lines.len();
        while end > 0 && tries < MOST_TRIES {
            let run = whole_blocks(&lines, end.saturating_sub(length), end);
            let shorter = [&lines[..run.start], &lines[run.end..]].concat();
            tries += 1;
            if !run.is_empty() && still_shows(&with(&shorter)) {
                lines = shorter;
            }
            end = end.saturating_sub(length).min(lines.len());
        }
        length /= 2;
    }
    with(&lines)
}

/// From the least indented of those lines to the end of the block that the last of them is in.
fn whole_blocks(lines: &[&str], from: usize, to: usize) -> std::ops::Range<usize> {
    let depth = |index: usize| {
        lines[index].find(|letter: char| !letter.is_whitespace()).unwrap_or(usize::MAX)
    };
    let is_closing =
        |index: usize| ["}", "end"].contains(&lines[index].trim().trim_end_matches(';'));
    let Some(start) =
        (from..to).filter(|&index| !is_closing(index)).min_by_key(|&index| depth(index))
    else {
        return to..to;
    };
    let is_outside = |index: usize| {
        depth(index) < depth(start)
            || (index >= to && depth(index) == depth(start) && !is_closing(index))
    };
    start..(start + 1..lines.len()).find(|&index| is_outside(index)).unwrap_or(lines.len())
}
