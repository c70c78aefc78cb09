//! What to send to one student: their marks by topic, and what failed and why.
//!
//! A failure's message may quote the case, and whatever the submission printed. So of the hidden
//! cases we tell only how many fail in each topic, and in which of our fixed kinds of way.

use dana_ir::IndexMap;

use super::record::{Report, Row};
use super::text::{indent, marks};

pub struct Letter {
    /// The submission's name in the reports.
    pub name: String,
    pub text: String,
}

impl Report {
    pub fn letters(&self) -> Vec<Letter> {
        let letter = |row: &Row| Letter { name: row.name.clone(), text: write(self, row) };
        self.submissions.iter().map(letter).collect()
    }
}

fn write(report: &Report, row: &Row) -> String {
    let failures = match row.first_to_mend() {
        None => "\nEvery case passes.\n".into(),
        Some((_, fault)) if !fault.is_of_case() => {
            format!("\nNo case was run: {}\n{}", fault.kind.summary(), indent(&fault.message))
        }
        Some(_) => hidden_failures(row) + &smallest_failure(row) + &other_failures(row),
    };
    let repairs = row.origin.as_ref().map(|origin| origin.text("\nAbout what was handed in:"));
    let repairs = repairs.unwrap_or_default();
    let marks = marks(report, row);
    format!("Feedback on `{}` for {}\n{marks}{repairs}{failures}", report.pass, row.name)
}

fn hidden_failures(row: &Row) -> String {
    let mut counts: IndexMap<String, usize> = IndexMap::default();
    for cell in row.cases.iter().filter(|cell| cell.hidden) {
        let Some(fault) = &cell.failure else { continue };
        let topic = cell.topic.as_ref().map_or(String::new(), |topic| format!(" in `{topic}`"));
        *counts.entry(format!("{topic}: {}", fault.kind.summary())).or_default() += 1;
    }
    if counts.is_empty() {
        return String::new();
    }
    let lines: String = counts.iter().map(|(what, count)| format!("{count}{what}\n")).collect();
    format!("\nHidden cases that fail, of which no more is shown:\n{}", indent(&lines))
}

fn smallest_failure(row: &Row) -> String {
    let Some((cell, fault)) = row.first_to_mend().filter(|(cell, _)| !cell.hidden) else {
        return String::new();
    };
    let details = fault.explanation();
    format!("\nStart with {}: {}\n{}", cell.name, fault.kind.summary(), indent(details.trim_end()))
}

/// A crash is often the same on every case, so each message stands once, under all its cases.
fn other_failures(row: &Row) -> String {
    let mut headings: IndexMap<&str, String> = IndexMap::default();
    for cell in row.cases.iter().filter(|cell| !cell.hidden) {
        if let Some(fault) = &cell.failure
            && row.smallest_failure.as_ref() != Some(&cell.name)
        {
            *headings.entry(&fault.message).or_default() +=
                &format!("{}: {}\n", cell.name, fault.kind.summary());
        }
    }
    headings.iter().map(|(message, heading)| format!("\n{heading}{}", indent(message))).collect()
}
