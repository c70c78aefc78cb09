//! Mistakes in calls, conditionals and loops.

use dana_ir::tokens::{Kind, LaidOut, Token};
use dana_ir::{Loc, Name};

use crate::front::dana::parse::state::DanaParser;
use crate::front::shared::codes;
use crate::front::shared::cursor::Parse;

impl DanaParser<'_> {
    /// `f(x)`, `f x` and `while x`, after the name.
    pub fn refuse_arguments_without_colon(&mut self, callee: Name, loc: Loc) -> Parse<()> {
        // Another statement may follow on the same line, but an argument or a condition may not.
        if self.tokens.is_on_new_line() || self.at_auto_end() || self.may_start_statement() {
            return Ok(());
        }
        if let "while" | "for" | "until" = callee.stem() {
            let message = format!("Dana has no `{}`", callee.stem());
            let help = "write `loop:`, and leave it with `if …: break`";
            return Err(self.tokens.slip(&codes::FOREIGN_STATEMENT, loc, message, help));
        }
        Err(match self.tokens.spelling() {
            "(" => {
                let message = "a call that is a statement has no parentheses";
                let help = format!(
                    "write `{callee}: a, b`, or just `{callee}`; \
                     parentheses call a function, for its result"
                );
                self.tokens.slip(&codes::CALL_FORM, loc, message, help)
            }
            // A name or a constant has no spelling.
            "" | "true" | "false" => {
                let message = format!("a colon is missing after `{callee}`");
                self.tokens.slip(&codes::CALL_FORM, loc, message, format!("write `{callee}: …`"))
            }
            _ => self.tokens.expected("`:=` or `:`"),
        })
    }

    fn may_start_statement(&self) -> bool {
        let second = self.tokens.ahead(1);
        match self.tokens.kind() {
            Some(Kind::Name(_)) => match second {
                Some(symbol @ Token { kind: Kind::Symbol(_), .. }) => {
                    matches!(symbol.spelling(), ":=" | "[" | ":")
                }
                _ => true,
            },
            Some(Kind::String(_)) => second.is_some_and(|token| token.is("[")),
            Some(Kind::Keyword(_)) => !matches!(self.tokens.spelling(), "true" | "false" | "not"),
            _ => false,
        }
    }

    pub fn refuse_else_if(&mut self, keyword: Loc) {
        if self.tokens.at("if") && !self.tokens.is_on_new_line() {
            let both = keyword.to(self.tokens.loc());
            let message = "Dana has no `else if`";
            self.tokens.slip(&codes::FOREIGN_STATEMENT, both, message, "write `elif`");
        }
    }

    /// After `loop`, whether the next line is the start of the block, and so a colon is missing.
    ///
    /// The line could also hold the loop's name. `l: a[0] := 1` does, and `writeInteger: a[0]` does
    /// not: the difference is whether a block follows the colon.
    pub fn loop_lacks_colon(&self) -> bool {
        if !self.tokens.is_on_new_line() {
            return false;
        }
        match self.tokens.rest() {
            [_name, colon, rest @ ..] if colon.is(":") => !self.starts_block(rest),
            _ => true,
        }
    }

    /// Whether the tokens start as a block does, rather than as the arguments of a call.
    fn starts_block(&self, tokens: &[Token<LaidOut>]) -> bool {
        let [first, rest @ ..] = tokens else { return false };
        let second = rest.first().map_or("", Token::spelling);
        match first.kind {
            Kind::Keyword(_) => true,
            // A name on its own is a call if it is a unit's, and otherwise an argument.
            Kind::Name(name) if self.units.contains(&name) && !matches!(second, "(" | "[") => true,
            _ => second == ":" || after_indices(rest) == ":=",
        }
    }
}

/// The spelling of what follows any `[…]` that the tokens start with.
fn after_indices(tokens: &[Token<LaidOut>]) -> &'static str {
    let mut depth = 0;
    for token in tokens {
        match token.spelling() {
            "[" => depth += 1,
            outside if depth == 0 => return outside,
            "]" => depth -= 1,
            ":" => break, // No index has a colon, so a bracket was left open.
            _ => {}
        }
    }
    ""
}
