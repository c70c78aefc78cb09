//! What the parser remembers: above all, whether the end of a line means anything here.

use std::mem;

use dana_ir::Loc;
use dana_ir::diagnostic::Report;
use dana_ir::tokens::{Raw, Token};

use crate::front::shared::cursor::{Cursor, Parser};

pub struct DParser<'a> {
    pub tokens: Cursor<'a, Raw>,
    /// All the tokens, for looking back over a broken statement.
    pub all: &'a [Token<Raw>],
    lines_matter: bool,
    /// The first construct that seems to have taken another's `end`, and why: the suspect if one is missing.
    pub suspect: Option<(Opening, Loc, &'static str)>,
}

/// The keyword that starts something which needs an `end`.
#[derive(Clone, Copy)]
pub struct Opening {
    pub keyword: &'static str,
    pub loc: Loc,
    /// The column at which its line starts.
    pub indentation: u32,
}

impl<'a> Parser<'a> for DParser<'a> {
    type Stage = Raw;

    fn cursor(&mut self) -> &mut Cursor<'a, Raw> {
        &mut self.tokens
    }
}

impl<'a> DParser<'a> {
    pub fn new(all: &'a [Token<Raw>], report: &'a mut Report) -> Self {
        DParser { tokens: Cursor::new(all, report), all, lines_matter: true, suspect: None }
    }

    /// The keyword or symbol that comes next, unless the end of a line has ended the statement.
    pub fn continuation(&self) -> &'static str {
        if self.lines_matter && self.tokens.is_on_new_line() { "" } else { self.tokens.spelling() }
    }

    /// Consumes that symbol if the statement goes on with it.
    pub fn continues_with(&mut self, symbol: &str) -> bool {
        self.continuation() == symbol && self.tokens.eat(symbol)
    }

    /// Parses something in which the ends of lines do, or do not, end statements.
    pub fn with_lines<T>(&mut self, matter: bool, parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = mem::replace(&mut self.lines_matter, matter);
        let result = parse(self);
        self.lines_matter = outer;
        result
    }

    /// Consumes the keyword.
    pub fn opening(&mut self) -> Opening {
        let (keyword, indentation) = (self.tokens.spelling(), self.tokens.indentation());
        Opening { keyword, indentation, loc: self.tokens.advance() }
    }

    /// Whether the next token starts a line, further left than the opening's line starts.
    pub fn is_left_of(&self, opening: Opening) -> bool {
        self.tokens.is_on_new_line() && self.tokens.indentation() < opening.indentation
    }

    /// Whether the next token comes straight after a name, a constant or a closing bracket.
    pub fn follows_value(&self) -> bool {
        let is_adjacent = self.tokens.consumed() > 0 && !self.tokens.is_on_new_line();
        is_adjacent && matches!(self.tokens.previous_spelling(), "" | ")" | "]" | "}")
    }

    /// The spelling of the token after the next.
    pub fn second_spelling(&self) -> &'static str {
        self.tokens.ahead(1).map_or("", Token::spelling)
    }
}
