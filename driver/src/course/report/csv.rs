//! For a gradebook: a row for each submission, and a column for each case.

use super::Report;

const COLUMNS: [&str; 8] =
    ["submission", "score", "max_score", "correctness", "quality", "passed", "cases", "failure"];

pub fn write(report: &Report) -> String {
    let cases =
        report.submissions.iter().take(1).flat_map(|row| &row.cases).map(|cell| cell.name.as_str());
    let mut rows = vec![COLUMNS.into_iter().chain(cases).map(text).collect::<Vec<_>>()];
    for row in &report.submissions {
        let failure = row.first_to_mend().map_or(String::new(), |(cell, fault)| {
            let headline = fault.message.lines().next().unwrap_or_default();
            if fault.is_of_case() { format!("{}: {headline}", cell.name) } else { headline.into() }
        });
        let mut cells = vec![text(&row.name)];
        cells.extend(
            [row.score, row.max_score, row.correctness, row.quality]
                .map(|number| number.to_string()),
        );
        cells.extend([row.passed.to_string(), row.cases.len().to_string(), text(&failure)]);
        cells.extend(row.cases.iter().map(|cell| cell.score.to_string()));
        rows.push(cells);
    }
    rows.into_iter().map(|cells| cells.join(",") + "\r\n").collect()
}

/// A spreadsheet runs what starts like a formula, in quotes or not, unless an apostrophe stands first.
/// Where its separator is a semicolon, a cell starts after each of those too.
fn text(text: &str) -> String {
    let defuse = |part: &str| {
        let is_formula =
            part.trim_start_matches([' ', '"', '\'']).starts_with(['=', '+', '-', '@']);
        format!("{}{part}", if is_formula { "'" } else { "" })
    };
    let text = text.replace('\t', " ").split(';').map(defuse).collect::<Vec<_>>().join(";");
    if text.contains([',', '"', ';']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
