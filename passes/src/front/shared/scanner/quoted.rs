//! Strings and character constants, with their escape sequences.

use std::ops::Range;

use dana_ir::tokens::{Kind, Raw};

use super::state::Scanner;
use crate::front::shared::{code_points, codes};

/// One character of a string or a character constant.
#[derive(Clone, Copy)]
pub enum Quoted {
    Plain(char),
    Escape(u32),
}

impl Quoted {
    pub fn code(self) -> u32 {
        match self {
            Quoted::Plain(character) => character.into(),
            Quoted::Escape(code) => code,
        }
    }
}

impl Scanner<'_> {
    /// A character constant that holds any one code point. See [`Scanner::quoted`] for `escape`.
    pub fn character(
        &mut self,
        bytes: Range<usize>,
        escape: impl Fn(&str) -> Option<(u32, usize)>,
    ) -> Kind<Raw> {
        let (problem, help) = match self.quoted(bytes.clone(), escape).as_deref() {
            None => return Kind::Char(0),
            Some(&[character]) => return Kind::Char(character.code()),
            Some([]) => ("this character constant is empty", "a single quote is written `'\\''`"),
            Some(_) => {
                ("a character constant holds just one character", "a string goes in double quotes")
            }
        };
        self.error(&codes::BAD_CHARACTER, bytes, problem).help(help);
        Kind::Char(0)
    }

    /// A string of code points, in UTF-8. See [`Scanner::quoted`] for `escape`.
    pub fn string(
        &mut self,
        bytes: Range<usize>,
        escape: impl Fn(&str) -> Option<(u32, usize)>,
    ) -> Kind<Raw> {
        let characters = self.quoted(bytes, escape).unwrap_or_default();
        Kind::String(code_points::encode(characters.into_iter().map(Quoted::code)))
    }

    /// The characters between a pair of quotes, or `None` after an error. `escape` sees the text
    /// after a backslash, and gives the character that it stands for and the length of its
    /// spelling.
    pub fn quoted(
        &mut self,
        bytes: Range<usize>,
        escape: impl Fn(&str) -> Option<(u32, usize)>,
    ) -> Option<Vec<Quoted>> {
        let closing_quote = bytes.end - 1;
        let mut at = bytes.start + 1;
        let mut characters = Vec::new();
        while let Some(character) = self.text[at..closing_quote].chars().next() {
            let after = at + character.len_utf8();
            match character {
                char::REPLACEMENT_CHARACTER => {
                    self.unknown_encoding(at..after);
                    return None;
                }
                '\\' => {
                    let Some((code, length)) = escape(&self.text[after..closing_quote]) else {
                        self.bad_escape(at..self.text.ceil_char_boundary(after + 1));
                        return None;
                    };
                    characters.push(Quoted::Escape(code));
                    at = after + length;
                }
                _ => {
                    characters.push(Quoted::Plain(character));
                    at = after;
                }
            }
        }
        Some(characters)
    }

    fn bad_escape(&mut self, bytes: Range<usize>) {
        let spelling = self.text(bytes.clone());
        let message = format!("`{spelling}` does not start a valid escape sequence");
        self.error(&codes::BAD_ESCAPE, bytes, message).help("for a backslash itself, write `\\\\`");
    }
}
