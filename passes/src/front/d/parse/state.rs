//! What the parser remembers: above all, whether the end of a line means anything here.

use std::mem;

use dana_ir::Loc;
use dana_ir::diagnostic::{Code, Report};
use dana_ir::tokens::{Raw, Token};

use crate::front::shared::cursor::{Cursor, Parser, Reported};

pub struct DParser<'a> {
    pub tokens: Cursor<'a, Raw>,
    /// All the tokens, for looking back over a broken statement.
    pub all: &'a [Token<Raw>],
    lines_matter: bool,
    /// The first construct that seems to have taken another's `end`. It is blamed if one is
    /// missing.
    pub suspect: Option<Suspect>,
}

#[derive(Clone, Copy)]
pub struct Suspect {
    pub opening: Opening,
    /// What gives it away, and the label for that place.
    pub evidence: Loc,
    pub reason: &'static str,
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

    /// Reports an error at the next token.
    pub fn slip(
        &mut self,
        code: &'static Code,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Reported {
        self.tokens.slip(code, self.tokens.loc(), message, help)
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
        let keyword = self.tokens.spelling();
        let indentation = self.tokens.indentation();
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
