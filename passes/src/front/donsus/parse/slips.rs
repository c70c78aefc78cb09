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
        let first = self.tokens.spelling();
        let second = self.tokens.word(1);
        let loc = self.tokens.loc();
        if second == ":" && first.starts_with(char::is_alphabetic) {
            let message = format!("`{first}` is a keyword");
            return Err(self.tokens.slip(&UNEXPECTED, loc, message, "choose another name"));
        }
        let is_type = base(first).is_some() || first == "void";
        if !is_type || !self.tokens.is_name(1) {
            return Ok(());
        }
        let (message, help) = match self.tokens.word(2) {
            "(" => ("a function starts with `def`", format!("write `def {second}(…) -> {first}`")),
            _ => ("a type comes after its name", format!("write `{second}: {first}`")),
        };
        Err(self.tokens.slip(&UNEXPECTED, loc, message, help))
    }

    /// The next token should have started a type.
    pub fn not_a_type(&mut self) -> Reported {
        let word = self.tokens.word(0);
        let (message, help) = match word {
            "void" => ("nothing can be `void`".into(), "only a result can".into()),
            "=" => ("the type is missing".into(), "write `x: int = …` or the like".into()),
            _ if self.tokens.is_name(0)
                && let Some(meant) = type_meant_by(word) =>
            {
                (format!("`{word}` is not a type"), format!("did you mean `{meant}`?"))
            }
            _ => return self.tokens.expected("a type"),
        };
        self.tokens.slip(&UNEXPECTED, self.tokens.loc(), message, help)
    }

    /// `int[].` or `int[2][3]`
    pub fn nothing_after_array_type(&mut self) -> Parse<()> {
        let (message, help) = match self.tokens.spelling() {
            "." => ("a static array needs its length", "put it between the brackets"),
            "[" => ("an array has one dimension", "index one array by `row * width + column`"),
            _ => return Ok(()),
        };
        Err(self.tokens.slip(&UNEXPECTED, self.tokens.loc(), message, help))
    }

    /// Lets through only what starts with a name, and may be an assignment or a call.
    pub fn no_foreign_statement(&mut self) -> Parse<()> {
        let word = self.tokens.word(0);
        let loc = self.tokens.loc();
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
            let message = "Donsus has no such `for`";
            let help = "write `for i: first..last {` or `for x: array {`";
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

    /// The next token should have started an expression.
    pub fn not_an_expression(&mut self) -> Reported {
        let is_type = base(self.tokens.spelling()).is_some();
        if is_type && self.tokens.word(1) != ":" && !self.tokens.is_on_new_line() {
            let message = "Donsus has no casts";
            let help = "a number only ever widens, and does so by itself";
            return self.tokens.slip(&FOREIGN_OPERATOR, self.tokens.loc(), message, help);
        }
        match self.no_foreign_operator() {
            Ok(()) => self.tokens.expected("an expression"),
            Err(reported) => reported,
        }
    }
}

/// The type that has this name in another language, or else the one that is spelled most like it.
fn type_meant_by(word: &str) -> Option<&'static str> {
    match word {
        "double" => Some("f64"),
        "long" | "i64" => Some("int64"),
        "integer" | "i32" => Some("int"),
        "str" | "char" => Some("string"),
        "boolean" => Some("bool"),
        _ => closest(word, Base::ALL.iter().map(|base| base.word()).chain(["float"])),
    }
}
