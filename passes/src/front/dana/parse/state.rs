//! What the parser remembers, and how it gets back on its feet after an error.

use dana_ir::Loc;
use dana_ir::diagnostic::Report;
use dana_ir::tokens::{Kind, LaidOut, Token};

use crate::front::shared::codes;
use crate::front::shared::cursor::{Cursor, Parser, Reported};

pub struct DanaParser<'a> {
    pub tokens: Cursor<'a, LaidOut>,
    /// The leader of the innermost block, to show when indentation ends that block too soon.
    pub leader: Loc,
}

impl<'a> Parser<'a> for DanaParser<'a> {
    type Stage = LaidOut;

    fn cursor(&mut self) -> &mut Cursor<'a, LaidOut> {
        &mut self.tokens
    }
}

impl<'a> DanaParser<'a> {
    pub fn new(tokens: &'a [Token<LaidOut>], report: &'a mut Report) -> Self {
        DanaParser { tokens: Cursor::new(tokens, report), leader: Loc::default() }
    }

    pub fn at_auto_end(&self) -> bool {
        matches!(self.tokens.kind(), Some(Kind::AutoEnd(_)))
    }

    /// If a line's indentation ends the block here, that line's first token.
    pub fn closing_token(&self) -> Option<Loc> {
        let auto_end = self.tokens.peek().filter(|_| self.at_auto_end())?;
        (auto_end.at.column != 0 && self.tokens.is_on_new_line()).then(|| auto_end.loc())
    }

    /// Reports that something else should have come next, which may be the fault of the indentation.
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
        self.skip_line_until("");
    }

    /// The same, but stops just past the given symbol if the line has it.
    pub fn skip_line_until(&mut self, symbol: &str) {
        let shapes_blocks =
            |word| matches!(word, "def" | "if" | "elif" | "else" | "loop" | "begin" | "end");
        while !self.tokens.is_on_new_line()
            && !self.at_auto_end()
            && !shapes_blocks(self.tokens.spelling())
        {
            if !symbol.is_empty() && self.tokens.eat(symbol) {
                return;
            }
            self.tokens.advance();
        }
    }
}
