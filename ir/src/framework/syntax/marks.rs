//! The `@12` marks that tie a snapshot's text to source lines.
//!
//! A mark at the end of a line holds from the start of that line; a mark inside a line holds from
//! where it stands. Either holds until the next mark.

use super::quoting::unquote;

/// The source line of every position in a snapshot's text.
#[derive(Debug)]
pub struct LineMarks {
    /// In the order of the text.
    changes: Vec<Change>,
}

/// From that byte on, that source line holds.
#[derive(Debug)]
struct Change {
    from: usize,
    line: u32,
}

impl LineMarks {
    pub fn find(text: &str) -> LineMarks {
        let mut changes = Vec::new();
        let mut start = 0;
        for row in text.split_inclusive('\n') {
            let first_of_row = changes.len();
            let mut at = 0;
            while let Some(found) = row[at..].find(['@', '"', '#']) {
                at += found;
                match (mark(&row[at..]), row.as_bytes()[at]) {
                    (_, b'#') => break,
                    (None, _) => at += unquote(&row[at..]).map_or(1, |(_, length)| length),
                    (Some((line, length)), _) => {
                        let rest = row[at + length..].trim_start();
                        if rest.is_empty() || rest.starts_with('#') {
                            changes.insert(first_of_row, Change { from: start, line });
                        } else {
                            changes.push(Change { from: start + at, line });
                        }
                        at += length;
                    }
                }
            }
            start += row.len();
        }
        LineMarks { changes }
    }

    /// The source line at that byte, or zero before the first mark.
    pub fn line_at(&self, position: usize) -> u32 {
        let after = self.changes.partition_point(|change| change.from <= position);
        after.checked_sub(1).map_or(0, |index| self.changes[index].line)
    }
}

/// The line that the mark at the start of `text` names, and the mark's length.
pub(super) fn mark(text: &str) -> Option<(u32, usize)> {
    let digits = text.strip_prefix('@')?.bytes().take_while(u8::is_ascii_digit).count();
    Some((text[1..=digits].parse().ok()?, 1 + digits))
}
