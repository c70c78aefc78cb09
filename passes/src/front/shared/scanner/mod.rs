//! The part of a lexer that no language changes.
//!
//! A language gives a regular expression for each kind of *lexeme*, and `logos` makes of them the
//! automaton that cuts the text. Here each lexeme becomes a token, with its position and its value.

mod comments;
mod numbers;
mod positions;
mod quoted;
mod state;
mod strays;

use std::ops::Range;

use dana_ir::diagnostic::Report;
use dana_ir::tokens::{Kind, Raw, Token, Tokens};
use logos::Logos;

pub use self::comments::{Closed, rest_of_comment};
pub use self::quoted::Quoted;
pub use self::state::Scanner;
pub use self::strays::Foreign;

/// Cuts the text by the patterns of `L`. `token` says what each lexeme is: `None` for a comment.
pub fn scan<'a, L: Logos<'a, Source = str, Extras: Default>>(
    text: &'a str,
    report: &'a mut Report,
    mut token: impl FnMut(&mut Scanner<'a>, L, Range<usize>) -> Option<Kind<Raw>>,
) -> Tokens<Raw> {
    let mut scanner = Scanner::new(text, report);
    let mut tokens = Vec::with_capacity(text.len() / 4); // A guess, to save growing it.
    for (lexeme, bytes) in L::lexer(text).spanned() {
        let at = scanner.move_to(bytes.clone());
        let Ok(lexeme) = lexeme else {
            scanner.stray(bytes.start);
            continue;
        };
        if let Some(kind) = token(&mut scanner, lexeme, bytes) {
            tokens.push(Token { at, kind });
        }
    }
    Tokens { tokens }
}
