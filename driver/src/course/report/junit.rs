//! For continuous integration: a test suite for each submission.

use super::{Report, Row};

pub fn write(report: &Report) -> String {
    let rows = &report.submissions;
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    xml += &format!(
        "<testsuites name=\"{}\" {} {}>\n",
        escaped(&report.pass),
        counts(rows),
        time(rows)
    );
    for row in rows {
        let name = escaped(&row.name);
        let alone = std::slice::from_ref(row);
        xml += &format!(
            "  <testsuite name=\"{name}\" {} errors=\"0\" {}>\n",
            counts(alone),
            time(alone)
        );
        let mut properties = property("score", row.score) + &property("max_score", row.max_score);
        properties.extend(
            row.topics.iter().map(|topic| property(&format!("topic: {}", topic.name), topic.score)),
        );
        xml += &format!("    <properties>{properties}</properties>\n");
        for cell in &row.cases {
            let case = escaped(&cell.name);
            xml += &format!(
                "    <testcase classname=\"{name}\" name=\"{case}\" time=\"{:.3}\"",
                cell.seconds
            );
            xml += &cell.failure.as_ref().map_or("/>\n".into(), |fault| {
                let summary = fault.kind.summary();
                let explanation = escaped(&fault.explanation());
                format!(">\n      <failure message=\"{summary}\">{explanation}</failure>\n    </testcase>\n")
            });
        }
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}

fn counts(rows: &[Row]) -> String {
    let tests: usize = rows.iter().map(|row| row.cases.len()).sum();
    let passed: usize = rows.iter().map(|row| row.passed).sum();
    format!("tests=\"{tests}\" failures=\"{}\"", tests - passed)
}

fn time(rows: &[Row]) -> String {
    let seconds: f64 = rows.iter().flat_map(|row| &row.cases).map(|cell| cell.seconds).sum();
    format!("time=\"{seconds:.3}\"")
}

fn property(name: &str, value: f64) -> String {
    format!("<property name=\"{}\" value=\"{value}\"/>", escaped(name))
}

fn escaped(text: &str) -> String {
    let text =
        text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    // XML has no way at all to write these two.
    text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
