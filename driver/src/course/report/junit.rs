//! For continuous integration: a test suite for each submission.

use super::Report;

pub fn write(report: &Report) -> String {
    let tests: usize = report.submissions.iter().map(|row| row.cases.len()).sum();
    let failures = tests - report.submissions.iter().map(|row| row.passed).sum::<usize>();
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    xml += &format!(
        "<testsuites name=\"{}\" tests=\"{tests}\" failures=\"{failures}\">\n",
        escaped(&report.pass)
    );
    for row in &report.submissions {
        let (name, tests, failures) = (escaped(&row.name), row.cases.len(), row.cases.len() - row.passed);
        xml += &format!(
            "  <testsuite name=\"{name}\" tests=\"{tests}\" failures=\"{failures}\" errors=\"0\">\n"
        );
        xml += &format!(
            "    <properties><property name=\"score\" value=\"{}\"/><property name=\"max_score\" value=\"{}\"/></properties>\n",
            row.score, row.max_score
        );
        for cell in &row.cases {
            xml += &format!("    <testcase classname=\"{name}\" name=\"{}\"", escaped(&cell.name));
            xml += &cell.failure.as_ref().map_or("/>\n".into(), |fault| {
                let (summary, explanation) = (fault.failure.kind.summary(), escaped(&fault.explanation()));
                format!(">\n      <failure message=\"{summary}\">{explanation}</failure>\n    </testcase>\n")
            });
        }
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}

fn escaped(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    // XML has no way at all to write these two.
    text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
