//! The page that a student reads first: the pass's contract, a worked example, and how it is graded.

use super::case::Case;
use super::embedded;
use super::settings::Settings;
use super::starter::Starter;
use crate::pipeline::IrKind;

pub const FILE: &str = "README.md";

/// The example is cut off after so many lines.
const LONGEST: usize = 50;

/// `cases` are those that students see, the easiest first.
pub fn write(settings: &Settings, cases: &[&Case], starter: Starter, extension: &str) -> String {
    let (example, pass) = (cases[0], cases[0].pass());
    let part = |name: &str, is_wanted: bool| {
        if is_wanted { embedded::text(&format!("handout/{name}.md")) } else { "" }
    };
    let rules = [
        part("proof", pass.proof.is_some()),
        part("effect", example.is_graded_by_effect()),
        part("rejection", pass.reports),
        part("quality", settings.points.quality > 0.0),
    ];
    let parts = [("starter", part(starter.name(), true)), ("rules", &rules.concat())];
    let output = example.model().map(ToString::to_string).unwrap_or_default();
    let (input, output) = excerpts(example.given(dana_ir::snapshot::Format::Text), &output);
    let flags = format!(
        "{}{}",
        settings.options.flags(),
        settings
            .language
            .as_ref()
            .filter(|&name| name != "dana")
            .map_or(String::new(), |name| format!("--lang {name} "))
    );
    embedded::fill(
        &embedded::fill(embedded::text("handout/handout.md"), &parts),
        &[
            ("pass", &pass.name),
            ("previous", example.previous_pass()),
            ("contract", pass.contract().trim_end()),
            ("grammar", pass.grammar_change().trim_end()),
            ("language", &introduction(pass.output)),
            ("flags", &flags),
            ("case", &example.program.name),
            ("extension", extension),
            ("source", example.program.source.text().trim_end()),
            ("input", &input),
            ("output", &output),
        ],
    )
}

/// The comment that opens the language's module, which has the rules that its verifier checks.
fn introduction(language: IrKind) -> String {
    let path = format!("{}/mod.rs", language.name().split(':').next().unwrap_or_default());
    let source = embedded::folder("vendor/ir/src").find(|(own, _)| *own == path);
    let source = source.map(|(_, bytes)| String::from_utf8_lossy(bytes)).unwrap_or_default();
    let lines = source.lines().map_while(|line| line.strip_prefix("//!"));
    lines.map(|line| line.strip_prefix(' ').unwrap_or(line)).collect::<Vec<_>>().join("\n")
}

/// Both snapshots without their headers; if they are long, from just before their first difference.
fn excerpts(input: &str, output: &str) -> (String, String) {
    let [input, output] = [input, output].map(|text| text.lines().skip(1).collect::<Vec<_>>());
    let same = input.iter().zip(&output).take_while(|(a, b)| a == b).count();
    let start = if input.len().max(output.len()) > LONGEST { same.saturating_sub(LONGEST / 5) } else { 0 };
    let cut = |lines: &[&str]| {
        let shown = lines.iter().copied().skip(start).take(LONGEST);
        let (before, after) = ((start > 0).then_some("…"), (lines.len() > start + LONGEST).then_some("…"));
        before.into_iter().chain(shown).chain(after).collect::<Vec<_>>().join("\n")
    };
    (cut(&input), cut(&output))
}
