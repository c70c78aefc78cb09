//! Rows of statements, and the `end` after them.
//!
//! Once there is an error, nothing is said about pairs that may only seem unmatched.

use dana_ir::d::{Block, Parsed, Program};

use super::state::{DParser, Opening, Suspect};
use crate::front::shared::codes;
use crate::front::shared::cursor::Parser;

impl DParser<'_> {
    /// `program = {statement | ";"}`
    pub fn program(&mut self) -> Program<Parsed> {
        let mut body = self.statements();
        while self.tokens.peek().is_some() {
            self.stray_closer();
            body.statements.append(&mut self.statements().statements);
        }
        Program { body }
    }

    /// `body = statement {statement | ";"}`, up to an `end` or an `else`.
    pub fn body(&mut self) -> Block<Parsed> {
        let leader = self.tokens.previous();
        while self.tokens.eat(";") {}
        if matches!(self.tokens.spelling(), "end" | "else") {
            let error =
                self.tokens.error(&codes::EMPTY_BLOCK, leader, "this body has no statement");
            error.help("a body needs at least one; a function that does nothing can just `return`");
        }
        self.with_lines(true, Self::statements)
    }

    pub fn body_and_end(&mut self, opening: Opening) -> Block<Parsed> {
        let body = self.body();
        self.end(opening);
        body
    }

    /// The `end` that belongs to the opening.
    pub fn end(&mut self, opening: Opening) {
        while self.tokens.at("else") {
            self.stray_closer();
            self.with_lines(true, Self::statements);
        }
        if self.tokens.at("end") {
            if self.is_left_of(opening) {
                let reason = "by its indentation, this `end` belongs to something further out";
                self.suspect.get_or_insert(Suspect {
                    opening,
                    evidence: self.tokens.loc(),
                    reason,
                });
            }
            self.tokens.advance();
        } else if !self.tokens.has_errors() {
            let Opening { keyword, loc, .. } =
                self.suspect.map_or(opening, |suspect| suspect.opening);
            let message = format!("this `{keyword}` has no `end`");
            let error = self.tokens.error(&codes::UNMATCHED, loc, message);
            if let Some(Suspect { evidence, reason, .. }) = self.suspect {
                error.related(evidence, reason);
            }
        }
    }

    fn statements(&mut self) -> Block<Parsed> {
        let mut statements = Vec::new();
        loop {
            while self.tokens.eat(";") {}
            if self.tokens.peek().is_none() || matches!(self.tokens.spelling(), "end" | "else") {
                return Block { statements };
            }
            let start = self.tokens.consumed();
            if self.nested(|this| this.statement(&mut statements)).is_err() {
                // Skipping reads any body that it meets, so it counts as nesting too.
                let _reported = self.nested(|this| {
                    this.skip_statement(start);
                    Ok(())
                });
            }
        }
    }

    /// Passes over an `end` or an `else` that belongs to nothing.
    fn stray_closer(&mut self) {
        let word = self.tokens.spelling();
        let loc = self.tokens.advance();
        if !self.tokens.has_errors() {
            let partner =
                if word == "else" { "has no `if … then`" } else { "has nothing to close" };
            let error =
                self.tokens.error(&codes::UNMATCHED, loc, format!("this `{word}` {partner}"));
            error.help(format!("the short forms with `=>` take no `{word}`"));
        }
    }
}
