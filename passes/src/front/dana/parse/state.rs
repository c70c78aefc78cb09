//! What the parser remembers, and how it gets back on its feet after an error.

use dana_ir::diagnostic::Report;
use dana_ir::tokens::{Kind, LaidOut, Token};
use dana_ir::{Loc, Name};
use rustc_hash::FxHashSet;

use crate::front::shared::codes;
use crate::front::shared::cursor::{Cursor, Parser, Reported};

pub struct DanaParser<'a> {
    pub tokens: Cursor<'a, LaidOut>,
    /// The leader of the innermost block, to show when indentation ends that block too soon.
    pub leader: Loc,
    /// The names of the units so far. They only help to tell what a mistake was meant to be.
    pub units: FxHashSet<Name>,
}

impl<'a> Parser<'a> for DanaParser<'a> {
    type Stage = LaidOut;

    fn cursor(&mut self) -> &mut Cursor<'a, LaidOut> {
        &mut self.tokens
    }
}

impl<'a> DanaParser<'a> {
    pub fn new(tokens: &'a [Token<LaidOut>], report: &'a mut Report) -> Self {
        let tokens = Cursor::new(tokens, report);
        DanaParser { tokens, leader: Loc::default(), units: FxHashSet::default() }
    }

    pub fn at_auto_end(&self) -> bool {
        matches!(self.tokens.kind(), Some(Kind::AutoEnd(_)))
    }

    /// If a line's indentation ends the block here, that line's first token.
    pub fn closing_token(&self) -> Option<Loc> {
        let next = self.tokens.peek()?;
        let is_end_of_file = next.at.column == 0;
        if self.at_auto_end() && !is_end_of_file && self.tokens.is_on_new_line() {
            Some(next.loc())
        } else {
            None
        }
    }

    /// Reports that something else should have come next, which may be the fault of the
    /// indentation.
    pub fn expected(&mut self, what: &str) -> Reported {
        let Some(closing) = self.closing_token() else { return self.tokens.expected(what) };
        let gap = self.tokens.just_after();
        self.tokens
            .error(&codes::OFF_SIDE, closing, format!("expected {what}, but the block ends here"))
            .label("this is not to the right of the leader, so it ends the block")
            .related(self.leader, "the block's leader")
            .related(gap, format!("expected {what}"));
        Reported
    }

    /// Skips the rest of a broken line, but nothing that opens or closes a block.
    pub fn skip_line(&mut self) {
        while self.can_skip() {
            self.tokens.advance();
        }
    }

    /// The same, but stops just past a colon if the line has one.
    pub fn skip_heading(&mut self) {
        while self.can_skip() && !self.tokens.eat(":") {
            self.tokens.advance();
        }
    }

    fn can_skip(&self) -> bool {
        let shapes_blocks = matches!(
            self.tokens.spelling(),
            "def" | "if" | "elif" | "else" | "loop" | "begin" | "end"
        );
        !shapes_blocks && !self.at_auto_end() && !self.tokens.is_on_new_line()
    }
}
