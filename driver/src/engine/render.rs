//! Shows a diagnostic to a person, with the text that it is about, or to a program, as JSON.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};
use dana_ir::Loc;
use dana_ir::diagnostic::Diagnostic;
use dana_ir::snapshot::Format;
use dana_ir::syntax::{JsonPlace, json_place};
use serde_json::{Value, json};

use crate::engine::input::Input;

/// Past this many, more messages only push the first off the screen.
const MOST_SHOWN: usize = 50;

/// A line longer than this was written by a program, and quoting it would help nobody.
const LONGEST_QUOTED: usize = 20_000;

/// One thing to say about a place in some text.
#[derive(Clone, Debug)]
pub struct Message {
    pub is_error: bool,
    pub code: Option<&'static str>,
    pub text: String,
    pub loc: Loc,
    pub label: String,
    pub related: Vec<(Loc, String)>,
    pub help: Option<String>,
    pub origin: Input,
}

impl Message {
    pub fn error(text: String, loc: Loc, origin: &Input) -> Message {
        let label = String::new();
        let related = Vec::new();
        let origin = origin.clone();
        Message { is_error: true, code: None, text, loc, label, related, help: None, origin }
    }

    pub fn of(diagnostic: Diagnostic, origin: &Input) -> Message {
        let is_error = diagnostic.is_error();
        let Diagnostic { code, message, loc, label, related, help, .. } = diagnostic;
        Message {
            is_error,
            code: Some(code.name),
            text: message,
            loc,
            label,
            related,
            help,
            origin: origin.clone(),
        }
    }

    /// With colour codes if asked for; the text that it quotes never brings in any of its own.
    pub fn render(&self, is_coloured: bool) -> String {
        let level = if self.is_error { Level::ERROR } else { Level::WARNING };
        let mut title = level.primary_title(&self.text);
        if let Some(code) = self.code {
            title = title.id(code);
        }
        let mark = |kind: AnnotationKind, loc, label: &str| {
            kind.span(self.bytes(loc)).label((!label.is_empty()).then(|| label.to_owned()))
        };
        let snippet = Snippet::source(self.origin.text())
            .path(self.origin.name())
            .annotation(mark(AnnotationKind::Primary, self.loc, &self.label))
            .annotations(
                self.related.iter().map(|(loc, label)| mark(AnnotationKind::Context, *loc, label)),
            );
        let locs = self.related.iter().map(|&(loc, _)| loc).chain([self.loc]);
        let group = if let Some(JsonPlace { path, excerpt }) = self.place_in_unseen_json() {
            let path = if path.is_empty() { "the top" } else { &path };
            let place = printable(&format!("in the JSON at {path}:\n{excerpt}"));
            title.element(Origin::path(self.origin.name())).element(Level::NOTE.message(place))
        } else if locs.map(|loc| self.line_length(loc)).all(|length| length <= LONGEST_QUOTED) {
            title.element(snippet)
        } else {
            let (line, column) = self.origin.position(self.bytes(self.loc).start);
            title.element(Origin::path(self.origin.name()).line(line).char_column(column))
        };
        let group = group.elements(self.help.iter().map(|help| Level::HELP.message(help)));
        if is_coloured { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }

    pub fn to_json(&self) -> Value {
        let place = |loc: Loc, label: &str| {
            let bytes = self.bytes(loc);
            let (line, column) = self.origin.position(bytes.start);
            let (end_line, end_column) = self.origin.position(bytes.end);
            json!({
                "line": line,
                "column": column,
                "end_line": end_line,
                "end_column": end_column,
                "label": label,
            })
        };
        let mut message = place(self.loc, &self.label);
        let related: Vec<_> = self.related.iter().map(|(loc, label)| place(*loc, label)).collect();
        let members = json!({
            "version": 1,
            "severity": if self.is_error { "error" } else { "warning" },
            "code": self.code,
            "message": self.text,
            "file": self.origin.name(),
            "related": related,
            "help": self.help,
            "rendered": self.render(false),
        });
        if let (Some(message), Value::Object(members)) = (message.as_object_mut(), members) {
            message.extend(members);
        }
        message
    }

    /// A line number is of no use in JSON that came straight from a pass, and was never in a file.
    fn place_in_unseen_json(&self) -> Option<JsonPlace> {
        let is_unseen_json =
            self.origin.is_output_of_pass() && Format::of(self.origin.text()) == Format::Json;
        is_unseen_json.then(|| json_place(self.origin.text(), self.loc)).flatten()
    }

    fn line_length(&self, loc: Loc) -> usize {
        let (before, after) = self.origin.text().split_at(self.bytes(loc).start);
        before.len() - before.rfind('\n').map_or(0, |newline| newline + 1)
            + after.find('\n').unwrap_or(after.len())
    }

    /// The bytes to mark: inside the text, whatever an outside pass may have claimed, and on one
    /// line.
    fn bytes(&self, loc: Loc) -> Range<usize> {
        let text = self.origin.text().trim_end_matches('\n');
        let start = text.floor_char_boundary(loc.bytes().start);
        let marked = &text[start..text.floor_char_boundary(loc.bytes().end).max(start)];
        start..start + marked.find('\n').unwrap_or(marked.len())
    }
}

/// The messages one after another, each followed by an empty line.
pub fn render_all(messages: &[Message], is_coloured: bool) -> String {
    let mut text: String = messages
        .iter()
        .take(MOST_SHOWN)
        .map(|message| message.render(is_coloured) + "\n\n")
        .collect();
    if messages.len() > MOST_SHOWN {
        text += &format!("… and {} more\n", messages.len() - MOST_SHOWN);
    }
    text
}

/// The messages as JSON, one on each line.
pub fn json_lines(messages: &[Message]) -> String {
    messages
        .iter()
        .take(10 * MOST_SHOWN)
        .map(|message| format!("{}\n", message.to_json()))
        .collect()
}

/// Text from outside, made safe to print: no control character but line feed and tab gets through.
pub fn printable(text: &str) -> String {
    // These two groups turn the direction of the text, and so could make it read as something else.
    let is_turn =
        |letter: char| matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let is_safe = |letter: char| {
        !(letter.is_control() || is_turn(letter)) || letter == '\n' || letter == '\t'
    };
    text.replace("\r\n", "\n")
        .chars()
        .map(
            |letter| {
                if is_safe(letter) {
                    letter.to_string()
                } else {
                    letter.escape_default().to_string()
                }
            },
        )
        .collect()
}

/// An outside program's standard error, set off from our own words.
pub fn quoted(remarks: &str) -> String {
    const ENDS: usize = 20;
    let mut lines: Vec<String> = remarks
        .lines()
        .map(|line| format!("  | {}\n", &line[..line.floor_char_boundary(300)]))
        .collect();
    if lines.len() > 2 * ENDS {
        let skipped = format!("  … {} more lines …\n", lines.len() - 2 * ENDS);
        lines.splice(ENDS..lines.len() - ENDS, [skipped]);
    }
    if lines.is_empty() {
        String::new()
    } else {
        format!("its standard error:\n{}", lines.concat())
    }
}
