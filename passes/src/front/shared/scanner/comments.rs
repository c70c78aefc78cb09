//! Comments that end with a mark of their own, which may be missing.

use std::ops::Range;

use dana_ir::tokens::{Kind, Raw};
use logos::{Lexer, Logos};

use super::state::Scanner;
use crate::front::shared::codes;

/// Whether a comment has an end.
pub enum Closed {
    Yes,
    No,
}

/// The callback for a `/*`: moves past the first `*/`, if there is one.
pub fn rest_of_comment<'a, L: Logos<'a, Source = str>>(lexer: &mut Lexer<'a, L>) -> Closed {
    let rest = lexer.remainder();
    match rest.find("*/") {
        Some(end) => {
            lexer.bump(end + "*/".len());
            Closed::Yes
        }
        None => {
            lexer.bump(rest.len());
            Closed::No
        }
    }
}

impl Scanner<'_> {
    /// A comment gives no token, but one without an end is an error. `help` says how comments end.
    pub fn comment(
        &mut self,
        bytes: Range<usize>,
        closed: Closed,
        help: &str,
    ) -> Option<Kind<Raw>> {
        if let Closed::No = closed {
            let opening = bytes.start..bytes.start + 2;
            self.error(&codes::UNCLOSED, opening, "this comment is never closed").help(help);
        }
        None
    }
}
