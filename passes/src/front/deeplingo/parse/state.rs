//! What the parser remembers.

use dana_ir::tokens::Raw;

use crate::front::shared::cursor::{Cursor, Parser};

pub struct DeepLingoParser<'a> {
    pub tokens: Cursor<'a, Raw>,
    /// A function has turned up inside another. The definitions that follow are not at fault.
    pub lacks_brace: bool,
}

impl<'a> Parser<'a> for DeepLingoParser<'a> {
    type Stage = Raw;

    fn cursor(&mut self) -> &mut Cursor<'a, Raw> {
        &mut self.tokens
    }
}
