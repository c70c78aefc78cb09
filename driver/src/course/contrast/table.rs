//! The table of cases, each with its verdict and what the two outputs cost to run.

use crate::course::case::{Answer, Case};
use crate::engine::diff::{Comparison, Verdict};

pub struct Row<'a> {
    pub name: String,
    pub is_hidden: bool,
    pub case: &'a Case,
    pub answers: [&'a Answer; 2],
    pub comparison: Comparison,
}

pub fn write(names: [&str; 2], rows: &[Row]) -> String {
    let width = rows.iter().map(|row| row.name.chars().count()).fold("total".len(), usize::max);
    let line = |case: &str, verdict: &str, [first, second]: [String; 2], note: &str| {
        let line = format!("{case:width$}  {verdict:10} {first:>11} {second:>12}  {note}");
        line.trim_end().to_owned() + "\n"
    };
    let mut text = format!("{}\nfirst:  {}\nsecond: {}\n\n", tally(rows), names[0], names[1]);
    text += &line("case", "verdict", ["first cost".into(), "second cost".into()], "");
    for row in rows {
        let verdict = row.comparison.verdict.to_string();
        text += &line(&row.name, &verdict, row.costs().map(cell), &row.note());
    }

    let shared: Vec<[f64; 2]> = rows.iter().filter_map(Row::both_costs).collect();
    if !shared.is_empty() {
        let totals = [0, 1].map(|side| Some(shared.iter().map(|costs| costs[side]).sum()));
        let note = if shared.len() < rows.len() { "where both have a cost" } else { "" };
        text += &line("total", "", totals.map(cell), note);
    }
    text
}

/// "Of 12 cases: 2 different, 10 renamed."
fn tally(rows: &[Row]) -> String {
    let mut counts = Vec::new();
    for verdict in [Verdict::Different, Verdict::Equivalent, Verdict::Renamed, Verdict::Identical] {
        let count = rows.iter().filter(|row| row.comparison.verdict == verdict).count();
        if count > 0 {
            counts.push(format!("{count} {verdict}"));
        }
    }
    let cases = if rows.len() == 1 { "case" } else { "cases" };
    format!("Of {} {cases}: {}.", rows.len(), counts.join(", "))
}

fn cell(cost: Option<f64>) -> String {
    cost.map_or("-".into(), |cost| format!("{cost:.0}"))
}

impl Row<'_> {
    fn costs(&self) -> [Option<f64>; 2] {
        self.answers.map(|answer| self.case.cost_of(answer))
    }

    fn both_costs(&self) -> Option<[f64; 2]> {
        let [first, second] = self.costs();
        Some([first?, second?])
    }

    /// Two answers may be alike and both wrong, so the grader's view stands beside the verdict.
    fn note(&self) -> String {
        match self.answers.map(|answer| answer.failure().map(|failure| failure.kind.summary())) {
            [None, None] => String::new(),
            [Some(first), None] => format!("first: {first}"),
            [None, Some(second)] => format!("second: {second}"),
            [Some(first), Some(second)] if first == second => format!("both: {first}"),
            [Some(first), Some(second)] => format!("first: {first}; second: {second}"),
        }
    }
}
