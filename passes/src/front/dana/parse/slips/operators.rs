//! Operators that mean something else in Dana, or nothing.

use crate::front::dana::parse::state::DanaParser;
use crate::front::shared::codes;
use crate::front::shared::cursor::Parse;

impl DanaParser<'_> {
    /// The lexer cuts `==` into two tokens. No Dana program has such a pair after an operand.
    pub fn refuse_foreign_operator(&mut self) -> Parse<()> {
        let Some(second) = self.tokens.ahead(1) else { return Ok(()) };
        let (foreign, ours) = match (self.tokens.spelling(), second.spelling()) {
            ("=", "=") => ("==", "="),
            ("!", "=") => ("!=", "<>"),
            ("&", "&") => ("&&", "and"),
            ("|", "|") => ("||", "or"),
            _ => return Ok(()),
        };
        if !self.tokens.at_pair() {
            return Ok(());
        }
        let loc = self.tokens.loc().to(second.loc());
        let message = format!("Dana has no `{foreign}`");
        Err(self.tokens.slip(&codes::FOREIGN_OPERATOR, loc, message, format!("write `{ours}`")))
    }

    /// `if a := b`
    pub fn refuse_assignment_in_condition(&mut self) -> Parse<()> {
        if self.tokens.is_on_new_line() {
            return Ok(());
        }
        let message = "`:=` assigns, and does not compare";
        self.tokens.refuse(":=", &codes::FOREIGN_OPERATOR, message, "to compare, write `=`")
    }

    /// `a = b`, as a statement
    pub fn refuse_comparison_as_assignment(&mut self) -> Parse<()> {
        let message = "`=` compares, and does not assign";
        self.tokens.refuse("=", &codes::FOREIGN_OPERATOR, message, "to assign, write `:=`")
    }
}
