//! Getting back on our feet after an error.
//!
//! The rest of a broken statement is skipped, but any body in it is still read, so that each `end`
//! keeps its partner.

use super::state::DParser;

impl DParser<'_> {
    /// Skips to the keyword that ends a broken header, if the header has it.
    pub fn skip_header(&mut self, enders: &[&str]) {
        while !enders.contains(&self.tokens.spelling()) && !self.at_statement_keyword() {
            if self.tokens.peek().is_none() || self.tokens.is_on_new_line() && !self.must_go_on() {
                return;
            }
            self.skip_token();
        }
    }

    /// Skips the rest of the statement that began at that token, with all that its open brackets
    /// hold.
    pub fn skip_statement(&mut self, start: usize) {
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

/// How the token changes the number of open brackets.
fn bracket_step(spelling: &str) -> i32 {
    match spelling {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    }
}
