//! The slips that people bring from other languages. None of this changes what is a program.

use dana_ir::donsus::Base;
use dana_ir::syntax::Word;

use super::state::{DonsusParser, base};
use crate::front::shared::codes::{FOREIGN_OPERATOR, FOREIGN_STATEMENT, UNEXPECTED, UNMATCHED};
use crate::front::shared::cursor::{Parse, Reported};
use crate::front::shared::suggest::closest;

impl DonsusParser<'_> {
    /// `int x`, `void f()`, or a keyword where a variable's name should be.
    pub fn no_type_first(&mut self) -> Parse<()> {
        let (first, second) = (self.tokens.spelling(), self.tokens.word(1));
        let (message, help) = match self.tokens.word(2) {
            _ if second == ":" && first.starts_with(char::is_alphabetic) => {
                (format!("`{first}` is a keyword"), "choose another name".into())
            }
            _ if (base(first).is_none() && first != "void") || !self.tokens.is_name(1) => {
                return Ok(());
            }
            "(" => (
                "a function starts with `def`".into(),
                format!("write `def {second}(…) -> {first}`"),
            ),
            _ => ("a type comes after its name".into(), format!("write `{second}: {first}`")),
        };
        Err(self.tokens.slip(&UNEXPECTED, self.tokens.loc(), message, help))
    }

    pub fn not_a_type(&mut self) -> Reported {
        let (word, loc) = (self.tokens.word(0), self.tokens.loc());
        let meant = match word {
            "void" => {
                return self.tokens.slip(
                    &UNEXPECTED,
                    loc,
                    "nothing can be `void`",
                    "only a result can",
                );
            }
            "=" => {
                return self.tokens.slip(
                    &UNEXPECTED,
                    loc,
                    "the type is missing",
                    "write `x: int = …` or the like",
                );
            }
            _ if !self.tokens.is_name(0) => None,
            "double" => Some("f64"),
            "long" | "i64" => Some("int64"),
            "integer" | "i32" => Some("int"),
            "str" | "char" => Some("string"),
            "boolean" => Some("bool"),
            _ => closest(word, Base::ALL.iter().map(|base| base.word()).chain(["float"])),
        };
        let Some(meant) = meant else { return self.tokens.expected("a type") };
        self.tokens.slip(
            &UNEXPECTED,
            loc,
            format!("`{word}` is not a type"),
            format!("did you mean `{meant}`?"),
        )
    }

    /// Lets through only what starts with a name, and may be an assignment or a call.
    pub fn no_foreign_statement(&mut self) -> Parse<()> {
        let (word, loc) = (self.tokens.word(0), self.tokens.loc());
        let (code, message, help) = match (word, self.tokens.word(1)) {
            ("break" | "continue", ";") => (
                &FOREIGN_STATEMENT,
                format!("Donsus has no `{word}`"),
                "let the loop's condition end it, or `return`",
            ),
            ("var" | "let" | "const" | "auto", _) if self.tokens.is_name(1) => (
                &FOREIGN_STATEMENT,
                format!("Donsus has no `{word}`"),
                "define a variable with `x: int = …;`",
            ),
            ("fn" | "func" | "function", _) if self.tokens.is_name(1) => {
                (&FOREIGN_STATEMENT, format!("Donsus has no `{word}`"), "write `def`")
            }
            (_, ",") if self.tokens.is_name(0) => (
                &FOREIGN_STATEMENT,
                "a statement defines or sets one variable".into(),
                "give each its own statement",
            ),
            ("elif" | "else", _) => (
                &UNMATCHED,
                format!("this `{word}` has no `if`"),
                "it comes straight after the `}` of an `if`, with no `;` between",
            ),
            ("++" | "--", _) => {
                (&FOREIGN_OPERATOR, format!("`{word}` cannot come first"), "write `x++;` or `x--;`")
            }
            _ if self.tokens.is_name(0) => return Ok(()),
            _ => return Err(self.tokens.expected_at(loc, "a statement")),
        };
        Err(self.tokens.slip(code, loc, message, help))
    }

    /// `else if`. The next token is then the `if`.
    pub fn at_else_if(&mut self) -> bool {
        let is_there = self.tokens.at("else") && self.tokens.word(1) == "if";
        if is_there {
            let loc = self.tokens.advance().to(self.tokens.loc());
            self.tokens.slip(&FOREIGN_STATEMENT, loc, "Donsus has no `else if`", "write `elif`");
        }
        is_there
    }

    /// `for i in a` or `for (i: int = 0; …)`, after the `for`.
    pub fn no_foreign_for(&mut self) -> Parse<()> {
        let word = |count| self.tokens.word(count);
        let is_like_c = word(0) == "("
            && (matches!(word(2), ":" | "=") || word(1) == ";" || base(word(1)).is_some());
        if is_like_c || word(1) == "in" {
            let (message, help) =
                ("Donsus has no such `for`", "write `for i: first..last {` or `for x: array {`");
            return Err(self.tokens.slip(&FOREIGN_STATEMENT, self.tokens.loc(), message, help));
        }
        Ok(())
    }

    /// Where an expression seems to start or to go on, but not in a way that Donsus has.
    pub fn no_foreign_operator(&mut self) -> Parse<()> {
        let (message, help) = match self.tokens.word(0) {
            _ if self.tokens.is_on_new_line() => return Ok(()),
            "." if self.tokens.is_name(1) => {
                ("nothing has fields or methods".into(), "`for` goes through an array")
            }
            "." => ("a float has digits on both sides of its point".into(), "write `1.0` or `0.5`"),
            word @ ("and" | "or") => {
                (format!("Donsus has no `{word}`"), "test one condition at a time")
            }
            op @ ("++" | "--") => {
                (format!("`{op}` gives no value"), "make it a statement of its own")
            }
            _ => return Ok(()),
        };
        Err(self.tokens.slip(&FOREIGN_OPERATOR, self.tokens.loc(), message, help))
    }

    pub fn not_an_expression(&mut self) -> Reported {
        if base(self.tokens.spelling()).is_some()
            && self.tokens.word(1) != ":"
            && !self.tokens.is_on_new_line()
        {
            let help = "a number only ever widens, and does so by itself";
            return self.tokens.slip(
                &FOREIGN_OPERATOR,
                self.tokens.loc(),
                "Donsus has no casts",
                help,
            );
        }
        self.no_foreign_operator().err().unwrap_or_else(|| self.tokens.expected("an expression"))
    }
}
