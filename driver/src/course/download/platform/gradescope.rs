//! Gradescope's "Export Submissions" has a folder for each submission, and says whose it is in
//! submission_metadata.yml. A group has several submitters.
//!
//! ```text
//! submission_409194023:
//!   :submitters:
//!   - :name: Ada Lovelace
//!     :sid: '1815'
//!     :email: ada@example.edu
//!   :results:
//! ```
//!
//! We read these lines by their indentation, and not with a YAML library. Real exports have stray
//! document ends, and closing quotes in the first column, at which strict parsers stop.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use dana_ir::IndexMap;

use super::claim::{Claim, Student, is_number};

pub const METADATA: &str = "submission_metadata.yml";

/// The submitters of each folder.
pub type Metadata = IndexMap<String, Vec<Student>>;

pub fn claim(name: &str, metadata: &Metadata) -> Option<Claim> {
    let number = name.strip_prefix("submission_").filter(|number| is_number(number))?;
    let mut claim = Claim::new(name, metadata.get(name).cloned().unwrap_or_default(), "");
    let names: Vec<_> = claim.students.iter().filter_map(|student| student.name.clone()).collect();
    if !names.is_empty() {
        claim.name = format!("{}_{number}", names.join(" + "));
    }
    Some(claim)
}

pub fn read_metadata(text: &str) -> Metadata {
    let mut metadata = Metadata::default();
    let mut folder = None;
    let mut lines = text.trim_start_matches('\u{feff}').lines().map(str::trim_end).peekable();
    while let Some(line) = lines.next() {
        if line.starts_with("submission_") {
            folder = line.strip_suffix(':');
        } else if line == "  :submitters:"
            && let Some(folder) = folder.take()
        {
            let is_in_list = |line: &&str| line.starts_with("  - ") || line.starts_with("    ");
            let list: Vec<_> = std::iter::from_fn(|| lines.next_if(is_in_list)).collect();
            metadata.entry(folder.into()).or_insert_with(|| submitters(&list));
        }
    }
    metadata
}

fn submitters(lines: &[&str]) -> Vec<Student> {
    let starts_item = |line: &str| line.trim_start().starts_with("- :");
    let items = lines.chunk_by(|_, next| !starts_item(next));
    let student = |item: &[&str]| Student {
        name: field(item, ":name:"),
        id: field(item, ":sid:"),
        email: field(item, ":email:"),
    };
    items.map(student).collect()
}

/// A long value goes on over further lines.
fn field(item: &[&str], key: &str) -> Option<String> {
    let mut lines = item.iter().map(|line| line.trim_start_matches([' ', '-']));
    let mut value = lines.find_map(|line| line.strip_prefix(key))?.trim().to_owned();
    for line in lines.take_while(|line| !line.starts_with(':')) {
        value = format!("{value} {line}");
    }
    Some(scalar(value.trim())).filter(|text| !text.is_empty())
}

fn scalar(text: &str) -> String {
    let between = |quote: char| text.strip_prefix(quote)?.strip_suffix(quote);
    if let Some(inner) = between('\'') {
        inner.replace("''", "'")
    } else if let Some(inner) = between('"') {
        unescape(inner)
    } else if let Some(encoded) = text.strip_prefix("!binary |-") {
        let bytes = STANDARD.decode(encoded.replace(' ', "")).unwrap_or_default();
        String::from_utf8_lossy(&bytes).into()
    } else if ["~", "null"].contains(&text) {
        String::new()
    } else {
        text.into()
    }
}

fn unescape(text: &str) -> String {
    let mut plain = String::new();
    let mut letters = text.chars();
    while let Some(letter) = letters.next() {
        if letter != '\\' {
            plain.push(letter);
            continue;
        }
        let escape = letters.next().unwrap_or('\\');
        let mut code = |digits: usize| {
            let digits: String = letters.by_ref().take(digits).collect();
            let number = u32::from_str_radix(&digits, 16).ok();
            number.and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER)
        };
        plain.push(match escape {
            'x' => code(2),
            'u' => code(4),
            'U' => code(8),
            'n' | 't' | '_' => ' ',
            other => other,
        });
    }
    plain
}
