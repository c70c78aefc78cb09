//! The slips that people bring from other languages. None of this changes what is a program.

use dana_ir::Name;

use super::state::DeepLingoParser;
use crate::front::shared::codes::{
    FOREIGN_OPERATOR, FOREIGN_STATEMENT, MISPLACED_DEFINITION, UNEXPECTED, UNMATCHED,
};
use crate::front::shared::cursor::{Parse, Reported};

impl DeepLingoParser<'_> {
    /// `var x = 1;`
    pub fn no_initialiser(&mut self) -> Parse<()> {
        let help = "every variable starts at 0; assign to it in a statement";
        self.tokens.refuse("=", &UNEXPECTED, "`var` takes no initial value", help)
    }

    /// `f(int x)`
    pub fn no_type(&mut self) -> Parse<()> {
        if matches!(self.tokens.word(0), "int" | "char" | "string" | "var")
            && self.tokens.is_name(1)
        {
            let help = "every value is an integer, so write just the name";
            return Err(self.tokens.slip(
                &UNEXPECTED,
                self.tokens.loc(),
                "expected only a name",
                help,
            ));
        }
        Ok(())
    }

    /// `void main()`, `int x;`, or a statement outside any function.
    pub fn starts_function(&mut self) -> Parse<()> {
        let (word, loc) = (self.tokens.word(0), self.tokens.loc());
        let (message, help) = match (self.tokens.is_name(0), self.tokens.word(1)) {
            (true, "(") if self.tokens.after_brackets(1) != ";" => return Ok(()),
            (true, _) if self.tokens.is_name(1) => (
                format!("a definition does not start with `{word}`"),
                "write `name(a, b) { … }` for a function, and `var name;` for a variable",
            ),
            (true, "(" | "=" | "++" | "--") => {
                ("this statement is outside any function".into(), "move it into `main`")
            }
            _ => return Err(self.tokens.expected_at(loc, "`var` or a function")),
        };
        Err(self.tokens.slip(&UNEXPECTED, loc, message, help))
    }

    /// `while (…) {` and its like. These words are not reserved, so only the brace gives them away.
    pub fn starts_foreign_block(&mut self) -> bool {
        let word = self.tokens.word(0);
        let help = match word {
            "while" | "for" | "do" => "write `loop { … }`, and leave it with `if (…) { break; }`",
            "switch" => "write `if` and `elseif`",
            _ => return false,
        };
        let has_block = self.tokens.after_brackets(1) == "{";
        if has_block {
            self.tokens.slip(
                &FOREIGN_STATEMENT,
                self.tokens.loc(),
                format!("DeepLingo has no `{word}`"),
                help,
            );
        }
        has_block
    }

    /// `f(…) {` among statements, which most often means that the function before it lacks a `}`.
    pub fn starts_inner_function(&mut self) -> bool {
        let is_foreign = matches!(self.tokens.word(0), "while" | "for" | "switch");
        let is_header = self.tokens.is_name(0)
            && self.tokens.word(1) == "("
            && self.tokens.after_brackets(1) == "{";
        if is_header && !is_foreign && !std::mem::replace(&mut self.lacks_brace, true) {
            let (loc, suspect) = (self.tokens.loc(), self.tokens.misaligned);
            let error =
                self.tokens.error(&MISPLACED_DEFINITION, loc, "this function is inside another");
            error.help("functions do not nest: is a `}` missing above?");
            if let Some((opening, _)) = suspect {
                error.related(opening, "by the indentation, this is never closed");
            }
        }
        is_header && !is_foreign
    }

    /// `loop (i < n) {`
    pub fn no_loop_condition(&mut self) -> Parse<()> {
        self.tokens.refuse(
            "(",
            &FOREIGN_STATEMENT,
            "`loop` takes no condition",
            "leave it with `if (…) { break; }`",
        )
    }

    /// `return;`
    pub fn no_bare_return(&mut self) -> Parse<()> {
        self.tokens.refuse(";", &UNEXPECTED, "`return` needs a value", "write `return 0;`")
    }

    /// `else if` or `elif`. The next token is then the last before the condition.
    pub fn at_misspelled_elseif(&mut self) -> bool {
        let start = self.tokens.loc();
        let written = match (self.tokens.word(0), self.tokens.word(1)) {
            ("else", "if") if self.tokens.eat("else") => "else if",
            (word @ ("elif" | "elsif"), "(") if self.tokens.after_brackets(1) == "{" => word,
            _ => return false,
        };
        let loc = start.to(self.tokens.loc());
        self.tokens.slip(
            &FOREIGN_STATEMENT,
            loc,
            format!("DeepLingo has no `{written}`"),
            "write `elseif`",
        );
        true
    }

    pub fn not_a_statement(&mut self) -> Reported {
        let (word, loc) = (self.tokens.spelling(), self.tokens.loc());
        let (code, message, help) = match word {
            "var" if self.lacks_brace => return Reported,
            "var" => (
                &MISPLACED_DEFINITION,
                "`var` cannot stand among statements".into(),
                "move it up, before the function's first statement",
            ),
            "else" | "elseif" => (
                &UNMATCHED,
                format!("this `{word}` has no `if`"),
                "it comes straight after the `}` of an `if`, with no `;` between",
            ),
            "++" | "--" => (
                &FOREIGN_OPERATOR,
                format!("`{word}` cannot come first"),
                "put it after the variable",
            ),
            _ => return self.tokens.expected_at(loc, "a statement"),
        };
        self.tokens.slip(code, loc, message, help)
    }

    /// What follows a name at the start of a statement is none of `(`, `=`, `++` and `--`.
    pub fn not_an_assignment(&mut self, name: Name) -> Reported {
        let (here, before) = (self.tokens.loc(), self.tokens.previous());
        let (code, loc, what, help) = match (name.stem(), self.tokens.word(0), self.tokens.word(1))
        {
            ("continue", ";", _) => {
                (&FOREIGN_STATEMENT, before, "`continue`".into(), "put the rest in an `if`".into())
            }
            ("int" | "char" | "string" | "bool", ..) if self.tokens.is_name(0) => {
                (&FOREIGN_STATEMENT, before, "types".into(), "define a variable with `var`".into())
            }
            (_, op @ ("+" | "-" | "*" | "/" | "%"), "=") if self.tokens.at_pair() => (
                &FOREIGN_OPERATOR,
                here,
                format!("`{op}=`"),
                format!("write `{name} = {name} {op} …`"),
            ),
            (_, "[", _) => (
                &FOREIGN_OPERATOR,
                here,
                "indexing".into(),
                format!("write `set({name}, index, value);`"),
            ),
            _ => return self.tokens.expected("`=`, `++`, `--` or `(`"),
        };
        self.tokens.slip(code, loc, format!("DeepLingo has no {what}"), help)
    }

    /// Where an expression seems to start or to go on, but not in a way that DeepLingo has.
    pub fn no_foreign_operator(&mut self) -> Parse<()> {
        let (message, help) = match self.tokens.word(0) {
            _ if self.tokens.is_on_new_line() => return Ok(()),
            "[" => ("DeepLingo has no indexing".into(), "write `get(list, index)`"),
            "and" => ("DeepLingo has no `and`".into(), "write `&&`"),
            "or" => ("DeepLingo has no `or`".into(), "write `||`"),
            op @ ("++" | "--") => (
                format!("`{op}` makes a statement, and has no value"),
                "for two signs in a row, put a space between them",
            ),
            _ => return Ok(()),
        };
        Err(self.tokens.slip(&FOREIGN_OPERATOR, self.tokens.loc(), message, help))
    }
}
