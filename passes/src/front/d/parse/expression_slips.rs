//! The mistakes in expressions that people bring from other languages, each with what to write
//! instead.

use dana_ir::d::UnaryOp;
use dana_ir::tokens::Kind;

use super::state::DParser;
use crate::front::shared::codes;
use crate::front::shared::cursor::{Parse, Reported};

impl DParser<'_> {
    /// Looks at what follows an operand, which had that prefix.
    pub fn nothing_foreign_follows(&mut self, prefix: Option<UnaryOp>) -> Parse<()> {
        let symbol = self.continuation();
        let help = match symbol {
            "==" => "write `=`",
            "!=" | "<>" => "write `/=`",
            "&&" => "write `and`",
            "||" => "write `or`",
            "->" => "write `=>`",
            "%" => "the remainder of `a` over `b` is `a - a / b * b`",
            "is" if prefix == Some(UnaryOp::Not) => {
                let message = "`not` binds tighter than `is`";
                return Err(self.slip(&codes::NOT_A_REFERENCE, message, "write `not (x is …)`"));
            }
            "is" | "[" | "(" | "." if !self.tokens.is_on_new_line() => {
                let message =
                    format!("`{symbol}` can only follow a variable, an element or a call");
                let help = "put the value in a variable first";
                return Err(self.slip(&codes::NOT_A_REFERENCE, message, help));
            }
            _ => return Ok(()),
        };
        Err(self.slip(&codes::FOREIGN_OPERATOR, format!("D has no `{symbol}`"), help))
    }

    /// The next token should have started an expression.
    pub fn no_expression(&mut self) -> Reported {
        match (self.tokens.previous_spelling(), self.tokens.spelling()) {
            (_, "!") => self.slip(&codes::FOREIGN_OPERATOR, "D has no `!`", "write `not`"),
            (_, "+" | "-" | "not") => {
                let message = "an operand takes only one prefix";
                self.slip(&codes::UNEXPECTED, message, "use parentheses: `-(-x)`")
            }
            (",", "]" | "}" | ")") => {
                let comma = self.tokens.previous();
                self.tokens.slip(
                    &codes::UNEXPECTED,
                    comma,
                    "nothing follows this comma",
                    "remove it",
                )
            }
            _ => self.tokens.expected("an expression"),
        }
    }

    /// The next token should have been a name.
    pub fn no_name(&mut self) -> Reported {
        let is_meant_as_name = !self.tokens.is_on_new_line() || self.second_spelling() == ":=";
        if is_meant_as_name && matches!(self.tokens.kind(), Some(Kind::Keyword(_))) {
            let message = format!("`{}` is a keyword, and not a name", self.tokens.spelling());
            return self.slip(&codes::UNEXPECTED, message, "choose another name");
        }
        self.tokens.expected("a name")
    }

    /// The next token should have been a type, after `is`.
    pub fn no_type(&mut self) -> Reported {
        let help = match self.tokens.spelling() {
            "not" => "write `not (x is …)`",
            _ => "the types are `int`, `real`, `bool`, `string`, `none`, `func`, `[]` and `{}`",
        };
        let message = format!("expected a type, found {}", self.tokens.found());
        self.slip(&codes::UNEXPECTED, message, help)
    }
}
