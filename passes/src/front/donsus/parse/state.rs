//! The parser, which needs to remember nothing but its place.

use dana_ir::donsus::Base;
use dana_ir::syntax::Word;
use dana_ir::tokens::Raw;

use crate::front::shared::cursor::{Cursor, Parser};

pub struct DonsusParser<'a> {
    pub tokens: Cursor<'a, Raw>,
}

impl<'a> Parser<'a> for DonsusParser<'a> {
    type Stage = Raw;

    fn cursor(&mut self) -> &mut Cursor<'a, Raw> {
        &mut self.tokens
    }
}

/// The type that a keyword names.
pub fn base(keyword: &str) -> Option<Base> {
    match keyword {
        "int32" => Some(Base::Int),
        "float" => Some(Base::F32),
        _ => Base::from_word(keyword),
    }
}
