//! A parser's place in the tokens: looking at what comes next, and consuming it.

use dana_ir::diagnostic::Report;
use dana_ir::tokens::{Kind, Stage, Token};
use dana_ir::{Loc, Name};

use super::errors::Errors;

pub struct Cursor<'a, S: Stage> {
    pub(super) tokens: &'a [Token<S>],
    /// The index of the first token that has not been consumed.
    pub(super) next: usize,
    pub(super) errors: Errors<'a>,
    /// How many constructs we are inside.
    pub(super) nesting: usize,
    /// An upper bound on the height of the tree built at this level of nesting.
    pub(super) height: usize,
    /// The first `{` whose `}` stands left of its line, and that `}`: suspects if one is missing.
    pub misaligned: Option<(Loc, Loc)>,
}

impl<'a, S: Stage> Cursor<'a, S> {
    pub fn new(tokens: &'a [Token<S>], report: &'a mut Report) -> Self {
        let errors = Errors::new(report);
        Cursor { tokens, next: 0, errors, nesting: 0, height: 0, misaligned: None }
    }

    pub fn peek(&self) -> Option<&'a Token<S>> {
        self.ahead(0)
    }

    pub fn ahead(&self, count: usize) -> Option<&'a Token<S>> {
        self.tokens.get(self.next + count)
    }

    /// The tokens that have not been consumed.
    pub fn rest(&self) -> &'a [Token<S>] {
        &self.tokens[self.next..]
    }

    /// How many tokens have been consumed.
    pub fn consumed(&self) -> usize {
        self.next
    }

    pub fn kind(&self) -> Option<&'a Kind<S>> {
        self.peek().map(|token| &token.kind)
    }

    /// The next token's text if it is a keyword or a symbol, and otherwise nothing.
    pub fn spelling(&self) -> &'static str {
        self.peek().map_or("", Token::spelling)
    }

    pub fn at(&self, spelling: &str) -> bool {
        self.spelling() == spelling
    }

    /// Where the next token is; at the end, just past the last one.
    pub fn loc(&self) -> Loc {
        self.peek().map_or_else(|| self.just_after(), Token::loc)
    }

    /// Where the last consumed token is.
    pub fn previous(&self) -> Loc {
        self.tokens[..self.next].last().map_or(Loc::new(1, 0..0), Token::loc)
    }

    /// The place for something that should have followed the last consumed token.
    pub fn just_after(&self) -> Loc {
        let previous = self.previous();
        Loc { start: previous.end, ..previous }
    }

    /// Consumes a token, and tells where it was.
    pub fn advance(&mut self) -> Loc {
        let loc = self.loc();
        self.next = self.tokens.len().min(self.next + 1);
        loc
    }

    /// Consumes that keyword or symbol, if it comes next.
    pub fn eat(&mut self, spelling: &str) -> bool {
        let is_there = self.at(spelling);
        if is_there {
            self.advance();
        }
        is_there
    }

    pub fn eat_name(&mut self) -> Option<(Name, Loc)> {
        if let Some(&Kind::Name(name)) = self.kind() { Some((name, self.advance())) } else { None }
    }
}
