//! Looking around the next token, which helps to tell what a mistake was meant to be.

use dana_ir::tokens::{Kind, Stage, Token};

use super::state::Cursor;

/// A file full of unclosed brackets must not take for ever, so a search gives up after this many.
const FURTHEST: usize = 200;

impl<S: Stage> Cursor<'_, S> {
    /// Whether the next two tokens touch, as the halves of another language's operator do.
    pub fn at_pair(&self) -> bool {
        let [first, second, ..] = self.rest() else { return false };
        first.loc().line == second.loc().line
            && first.at.column as usize + first.spelling().len() == second.at.column as usize
    }

    /// The text of the last consumed token if it is a keyword or a symbol, and otherwise nothing.
    pub fn previous_spelling(&self) -> &'static str {
        self.tokens[..self.next].last().map_or("", Token::spelling)
    }

    /// The text of the keyword, symbol or name that many tokens ahead, and otherwise nothing.
    pub fn word(&self, count: usize) -> &'static str {
        match self.ahead(count) {
            Some(Token { kind: Kind::Name(name), .. }) => name.stem(),
            Some(token) => token.spelling(),
            None => "",
        }
    }

    pub fn is_name(&self, count: usize) -> bool {
        matches!(self.ahead(count), Some(Token { kind: Kind::Name(_), .. }))
    }

    /// The spelling of what comes after the `( … )`, if any, that starts that many tokens ahead.
    pub fn after_brackets(&self, count: usize) -> &'static str {
        let mut depth = 0;
        for token in self.rest().iter().skip(count).take(FURTHEST) {
            match token.spelling() {
                "(" => depth += 1,
                outside if depth == 0 => return outside,
                ")" => depth -= 1,
                _ => {}
            }
        }
        ""
    }
}
