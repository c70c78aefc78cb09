//! What a class got wrong: by topic, by case, and in groups that fail alike.

use std::cmp::Reverse;

use dana_ir::IndexMap;
use serde::Serialize;

use crate::course::report::record::{Cell, Fault, Report, Row};

#[derive(Serialize)]
pub struct Topic<'a> {
    name: &'a str,
    points: f64,
    mean: f64,
    /// How many submissions fail any of its cases.
    failed: usize,
    lacking: usize,
}

#[derive(Serialize)]
pub struct Case<'a> {
    name: &'a str,
    topic: Option<&'a str>,
    hidden: bool,
    failed: usize,
    /// The commonest kind of failure.
    mostly: Option<&'static str>,
}

/// Its first member stands for all.
#[derive(Serialize)]
pub struct Group<'a> {
    members: &'a [String],
    summary: &'static str,
    /// None if they got no case.
    case: Option<&'a Cell>,
    /// How many cases they fail.
    failed: usize,
    fault: &'a Fault,
    changes: &'a str,
}

/// The most failed first.
pub fn by_topic(rows: &[Row]) -> Vec<Topic<'_>> {
    let mut topics = Vec::new();
    for (index, topic) in rows[0].topics.iter().enumerate() {
        let results = || rows.iter().map(|row| &row.topics[index]);
        topics.push(Topic {
            name: &topic.name,
            points: topic.max_score,
            mean: results().map(|result| result.score).sum::<f64>() / rows.len() as f64,
            failed: results().filter(|result| result.passed < result.cases).count(),
            lacking: results().filter(|result| result.lacking).count(),
        });
    }
    topics.sort_by_key(|topic| Reverse((topic.failed, topic.lacking)));
    topics
}

/// The most failed first.
pub fn by_case(rows: &[Row]) -> Vec<Case<'_>> {
    let mut cases = Vec::new();
    for (index, cell) in rows[0].cases.iter().enumerate() {
        let mut kinds: IndexMap<&str, usize> = IndexMap::default();
        for fault in rows.iter().filter_map(|row| row.cases[index].failure.as_ref()) {
            *kinds.entry(fault.kind.summary()).or_default() += 1;
        }
        cases.push(Case {
            name: &cell.name,
            topic: cell.topic.as_deref(),
            hidden: cell.hidden,
            failed: kinds.values().sum(),
            mostly: kinds.iter().max_by_key(|&(_, count)| count).map(|(&kind, _)| kind),
        });
    }
    cases.sort_by_key(|case| Reverse(case.failed));
    cases
}

/// The largest first.
pub fn groups(report: &Report) -> Vec<Group<'_>> {
    let mut groups = Vec::new();
    for group in &report.groups {
        let first = report.submissions.iter().find(|row| row.name == group.submissions[0]);
        let first = first.expect("a group's members are submissions");
        let (cell, fault) = first.first_to_mend().expect("a group's members fail");
        groups.push(Group {
            members: &group.submissions,
            summary: fault.kind.summary(),
            case: if fault.is_of_case() { Some(cell) } else { None },
            failed: first.cases.len() - first.passed,
            fault,
            changes: &first.changes,
        });
    }
    groups
}

/// For each submission, the index of its group, if it fails.
pub fn group_of_each(report: &Report) -> Vec<Option<usize>> {
    let group_of =
        |row: &Row| report.groups.iter().position(|group| group.submissions.contains(&row.name));
    report.submissions.iter().map(group_of).collect()
}

/// How many fail every case for want of a build or a submission.toml.
pub fn not_run(rows: &[Row]) -> usize {
    rows.iter().filter_map(Row::first_to_mend).filter(|(_, fault)| !fault.is_of_case()).count()
}
