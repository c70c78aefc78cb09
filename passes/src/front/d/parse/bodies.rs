//! Rows of statements and the `end` after them, and getting back on our feet after an error.
//!
//! The rest of a broken statement is skipped, but any body in it is still read, so that each `end`
//! keeps its partner. Once there is an error, nothing is said about pairs that may only seem unmatched.

use dana_ir::d::{Block, Parsed, Program};

use super::state::{DParser, Opening};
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

    pub fn end(&mut self, opening: Opening) {
        while self.tokens.at("else") {
            self.stray_closer();
            self.with_lines(true, Self::statements);
        }
        if self.tokens.at("end") {
            if self.is_left_of(opening) {
                let why = "by its indentation, this `end` belongs to something further out";
                self.suspect.get_or_insert((opening, self.tokens.loc(), why));
            }
            self.tokens.advance();
        } else if !self.tokens.has_errors() {
            let Opening { keyword, loc, .. } =
                self.suspect.map_or(opening, |(suspect, ..)| suspect);
            let error =
                self.tokens.error(&codes::UNMATCHED, loc, format!("this `{keyword}` has no `end`"));
            if let Some((_, evidence, why)) = self.suspect {
                error.related(evidence, why);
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
                let _reported = self.nested(|this| {
                    this.skip_statement(start);
                    Ok(())
                });
            }
        }
    }

    /// Passes over an `end` or an `else` that belongs to nothing.
    fn stray_closer(&mut self) {
        let (word, loc) = (self.tokens.spelling(), self.tokens.advance());
        if !self.tokens.has_errors() {
            let partner =
                if word == "else" { "has no `if … then`" } else { "has nothing to close" };
            let error =
                self.tokens.error(&codes::UNMATCHED, loc, format!("this `{word}` {partner}"));
            error.help(format!("the short forms with `=>` take no `{word}`"));
        }
    }

    /// Skips to the keyword that ends a broken header, if the header has it.
    pub fn skip_header(&mut self, enders: &[&str]) {
        while !enders.contains(&self.tokens.spelling()) && !self.at_statement_keyword() {
            if self.tokens.peek().is_none() || self.tokens.is_on_new_line() && !self.must_go_on() {
                return;
            }
            self.skip_token();
        }
    }

    /// Skips the rest of the statement that began at that token, with all that its open brackets hold.
    fn skip_statement(&mut self, start: usize) {
        if self.tokens.consumed() == start {
            self.skip_token();
        }
        let read = &self.all[start..self.tokens.consumed()];
        let mut brackets: i32 = read.iter().map(|token| bracket_step(token.spelling())).sum();
        while self.tokens.peek().is_some() && !self.at_statement_keyword() {
            let is_over = self.tokens.at(";") || self.tokens.is_on_new_line() && !self.must_go_on();
            if is_over && brackets <= 0 {
                return;
            }
            brackets += bracket_step(self.tokens.spelling());
            self.skip_token();
        }
    }

    /// Skips a token, and if it starts a body, the whole of that.
    fn skip_token(&mut self) {
        let names_type = matches!(
            self.second_spelling(),
            "int" | "real" | "bool" | "string" | "none" | "func" | "[" | "{"
        );
        let opening = self.opening();
        if opening.keyword == "then" || opening.keyword == "is" && !names_type {
            self.body_and_end(opening);
        }
    }

    fn at_statement_keyword(&self) -> bool {
        let word = self.tokens.spelling();
        let is_statement =
            matches!(word, "var" | "if" | "while" | "for" | "loop" | "print" | "return" | "exit");
        // One that is being used as a name does not count.
        (is_statement || matches!(word, "end" | "else"))
            && !matches!(self.tokens.previous_spelling(), "var" | "." | "(" | "," | "{")
            && self.second_spelling() != ":="
    }

    /// Whether the tokens on either side of a line's end show that the statement goes on.
    fn must_go_on(&self) -> bool {
        let is_infix =
            |word| matches!(word, "+" | "-" | "*" | "/" | "and" | "or" | "xor" | "," | ":=" | "=>");
        is_infix(self.tokens.previous_spelling())
            || is_infix(self.tokens.spelling())
            || self.tokens.at("then")
    }
}

fn bracket_step(spelling: &str) -> i32 {
    i32::from(matches!(spelling, "(" | "[" | "{")) - i32::from(matches!(spelling, ")" | "]" | "}"))
}
