//! Blocks, which are also where the parser goes on after an error in a statement.

use dana_ir::Loc;
use dana_ir::dana::{Block, Parsed, Stmt};

use super::state::DanaParser;
use crate::front::shared::codes;
use crate::front::shared::cursor::{Parser, Reported};

impl DanaParser<'_> {
    /// `block = "begin" statement+ "end" | statement+ auto-end`
    pub fn block(&mut self, leader: Loc) -> Block<Parsed> {
        let outer_leader = self.leader;
        self.leader = leader;
        let statements =
            if self.tokens.at("begin") { self.bracketed_block() } else { self.indented_block() };
        self.leader = outer_leader;
        Block { statements }
    }

    fn bracketed_block(&mut self) -> Vec<Stmt<Parsed>> {
        let begin = self.tokens.advance();
        let statements = self.statements_until(|this| this.tokens.at("end") || this.at_auto_end());
        if !self.tokens.eat("end") {
            self.tokens.error(&codes::UNMATCHED, begin, "this `begin` has no `end`");
        }
        statements
    }

    fn indented_block(&mut self) -> Vec<Stmt<Parsed>> {
        let statements = self.statements_until(Self::at_auto_end);
        if self.at_auto_end() {
            self.tokens.advance();
        } else if !self.tokens.has_errors() {
            self.tokens.expected("the end of the block");
        }
        statements
    }

    /// `statement+`. A broken one is left out, with the rest of its line.
    fn statements_until(&mut self, is_at_end: fn(&Self) -> bool) -> Vec<Stmt<Parsed>> {
        let is_over = |this: &Self| this.tokens.peek().is_none() || is_at_end(this);
        if is_over(self) {
            self.report_empty_block();
        }
        let mut statements = Vec::new();
        while !is_over(self) {
            let start = self.tokens.loc();
            let consumed_before = self.tokens.consumed();
            match self.nested(Self::statement) {
                Ok(kind) => statements.push(Stmt { kind, loc: self.tokens.since(start) }),
                Err(Reported) => {
                    // Skip at least one token, or we would meet the same error for ever.
                    if self.tokens.consumed() == consumed_before {
                        self.tokens.advance();
                    }
                    self.skip_line();
                }
            }
        }
        statements
    }

    fn report_empty_block(&mut self) {
        let closing = self.closing_token();
        let error =
            self.tokens.error(&codes::EMPTY_BLOCK, self.leader, "this block has no statement");
        error.label("the block's leader").help("to do nothing, write `skip`");
        if let Some(closing) = closing {
            error.related(closing, "this is not to the right of the leader, so it ends the block");
            error.help("indent the block further than its leader; to do nothing, write `skip`");
        }
    }
}
