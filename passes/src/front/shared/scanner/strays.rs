//! What to say of text that is no token of the language.

use std::ops::Range;

use dana_ir::tokens::{Kind, Raw};

use super::state::Scanner;
use crate::front::shared::codes;
use crate::front::shared::lookalikes::lookalike;

/// Something that only other languages have: what it is, and what to write instead.
pub struct Foreign(pub &'static str, pub &'static str);

impl Scanner<'_> {
    pub fn foreign(
        &mut self,
        bytes: Range<usize>,
        language: &str,
        Foreign(what, help): Foreign,
    ) -> Option<Kind<Raw>> {
        self.error(&codes::STRAY_CHARACTER, bytes, format!("{language} has no {what}")).help(help);
        None
    }

    /// Reports a character that starts no token. One for each line is enough.
    pub(super) fn stray(&mut self, at: usize) {
        let Some(character) = self.text[at..].chars().next() else { return };
        if self.last_stray_line == Some(self.counter.line) {
            return;
        }
        self.last_stray_line = Some(self.counter.line);

        let bytes = at..at + character.len_utf8();
        let code = format!("U+{:04X}", u32::from(character));
        if character == char::REPLACEMENT_CHARACTER {
            self.unknown_encoding(bytes);
        } else if matches!(character, '"' | '\'') {
            self.error(&codes::UNCLOSED, bytes, "this quote is not closed on its line");
        } else if let Some((name, plain)) = lookalike(character) {
            let message = format!("`{character}` is {name} ({code})");
            let help = match plain.as_str() {
                "" => "delete it".into(),
                " " => "replace it with an ordinary space".into(),
                _ => format!("replace it with `{plain}`"),
            };
            self.error(&codes::LOOKALIKE, bytes, message).help(help);
        } else {
            let message = if is_visible(character) {
                format!("`{character}` ({code}) is not part of the language")
            } else {
                format!("the character {code} is not part of the language")
            };
            self.error(&codes::STRAY_CHARACTER, bytes, message);
        }
    }

    /// Bytes that are not UTF-8 became replacement characters when the file was read.
    pub(super) fn unknown_encoding(&mut self, bytes: Range<usize>) {
        let error = self.error(&codes::UNKNOWN_ENCODING, bytes, "this text is not UTF-8");
        error.help("save the file as UTF-8");
    }
}

/// What Rust would escape, a backslash aside, cannot be seen between quotes.
fn is_visible(character: char) -> bool {
    character == '\\' || character.escape_debug().len() == 1
}
