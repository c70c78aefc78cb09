//! The parser remembers nothing but its place.

use dana_ir::hana::Identifier;
use dana_ir::tokens::{Raw, Token};

use crate::front::shared::cursor::{Cursor, Parse, Parser};

pub struct HanaParser<'a> {
    pub tokens: Cursor<'a, Raw>,
}

impl<'a> Parser<'a> for HanaParser<'a> {
    type Stage = Raw;

    fn cursor(&mut self) -> &mut Cursor<'a, Raw> {
        &mut self.tokens
    }
}

impl HanaParser<'_> {
    /// The keyword or symbol that many tokens ahead, or nothing.
    pub fn ahead(&self, count: usize) -> &'static str {
        self.tokens.ahead(count).map_or("", Token::spelling)
    }

    pub fn is_name_ahead(&self, count: usize) -> bool {
        self.tokens.is_name(count)
    }

    pub fn identifier(&mut self) -> Parse<Identifier> {
        self.tokens.name().map(|(name, loc)| Identifier { name, loc })
    }
}
