//! Tokens that cannot start a statement.

use dana_ir::dana::{Parsed, StmtKind};

use crate::front::dana::parse::state::DanaParser;
use crate::front::shared::codes;
use crate::front::shared::cursor::Parse;

impl DanaParser<'_> {
    /// Reports the next token. If it starts a definition or a block, that is read to its end.
    pub fn misplaced(&mut self) -> Parse<StmtKind<Parsed>> {
        let word = self.tokens.spelling();
        let loc = self.tokens.loc();
        match word {
            "var" | "def" | "decl" => {
                let message = format!("`{word}` cannot stand among statements");
                let help = "move it up, before the unit's first statement";
                self.tokens.slip(&codes::MISPLACED_DEFINITION, loc, message, help);
                self.local()?;
            }
            "elif" | "else" => {
                let message = format!("this `{word}` has no `if`");
                let help = format!(
                    "`{word}` comes straight after the block of an `if`, and lines up with it"
                );
                self.tokens.slip(&codes::UNMATCHED, loc, message, help);
                if word == "else" {
                    self.otherwise();
                } else {
                    self.conditional();
                }
            }
            "begin" => {
                let message = "`begin` cannot stand among statements";
                let help = "a block starts after a unit's definitions, \
                            or after the colon of `if`, `elif`, `else` or `loop`";
                self.tokens.slip(&codes::UNEXPECTED, loc, message, help);
                self.block(loc);
            }
            "end" => {
                self.tokens.error(&codes::UNMATCHED, loc, "this `end` has no `begin`");
                self.tokens.advance();
            }
            _ => return Err(self.tokens.expected_at(loc, "a statement")),
        }
        Ok(StmtKind::Skip)
    }
}
