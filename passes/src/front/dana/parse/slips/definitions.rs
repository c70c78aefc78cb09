//! Mistakes in units, headers and variables.

use dana_ir::{Loc, Name};

use crate::front::dana::parse::state::DanaParser;
use crate::front::dana::stray_colon::starts_with_stray_colon;
use crate::front::shared::codes;
use crate::front::shared::cursor::Parse;

impl DanaParser<'_> {
    pub fn refuse_more_after_main(&mut self, def: Loc) {
        if self.tokens.peek().is_none() || self.tokens.has_errors() {
            return;
        }
        let message = "this is outside the main unit";
        let help =
            "a program is one unit: everything else goes inside it, to the right of its `def`";
        let error = self.tokens.error(&codes::OFF_SIDE, self.tokens.loc(), message);
        error.related(def, "the main unit, which has ended").help(help);
    }

    /// `def f()`, `def f(x as int)` and `def f is int[]`
    pub fn refuse_brackets_in_header(
        &mut self,
        keyword: &str,
        name: Name,
        has_result: bool,
    ) -> Parse<()> {
        let (message, help) = match self.tokens.spelling() {
            "(" if self.tokens.word(1) == ")" => (
                "a header has no parentheses",
                "for a unit with no parameters, leave them out".into(),
            ),
            "(" => (
                "a unit's parameters follow a colon, without parentheses",
                format!("write `{keyword} {name}: x as int`"),
            ),
            "[" if has_result => {
                ("a function cannot return an array", "pass it an array to fill".into())
            }
            _ => return Ok(()),
        };
        Err(self.tokens.slip(&codes::UNEXPECTED, self.tokens.loc(), message, help))
    }

    /// Reports a colon that ends the header, if one comes next, and goes on past it.
    pub fn eat_stray_colon(&mut self) -> bool {
        let is_there = starts_with_stray_colon(self.tokens.rest());
        if is_there {
            let colon = self.tokens.advance();
            let help = "remove the `:`; in a header, one comes only before parameters";
            self.tokens.slip(&codes::UNEXPECTED, colon, "a header does not end with a colon", help);
        }
        is_there
    }

    pub fn refuse_colon_after_header(&mut self) -> Parse<()> {
        if self.eat_stray_colon() {
            return Ok(());
        }
        let message = "a header has just one colon, before its parameters";
        let help = "remove this one; between parameters, write `,`";
        self.tokens.refuse(":", &codes::UNEXPECTED, message, help)
    }

    pub fn report_ref_array(&mut self, keyword: Loc) {
        let message = "an array is always passed by reference";
        self.tokens.slip(&codes::UNEXPECTED, keyword, message, "remove `ref`");
    }

    /// `var a, b is int`
    pub fn refuse_comma_between_names(&mut self, keyword: &str) -> Parse<()> {
        if !self.tokens.at(",") {
            return Ok(());
        }
        let message = "names of one type have no commas between them";
        let help = format!("write `a b {keyword} int`");
        Err(self.tokens.slip(&codes::UNEXPECTED, self.tokens.loc(), message, help))
    }
}
