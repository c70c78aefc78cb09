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
        let is_type = matches!(self.tokens.word(0), "int" | "char" | "string" | "var");
        if is_type && self.tokens.is_name(1) {
            let message = "expected only a name";
            let help = "every value is an integer, so write just the name";
            return Err(self.tokens.slip(&UNEXPECTED, self.tokens.loc(), message, help));
        }
        Ok(())
    }

    /// `void main()`, `int x;`, or a statement outside any function.
    pub fn starts_function(&mut self) -> Parse<()> {
        let word = self.tokens.word(0);
        let loc = self.tokens.loc();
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
            let message = format!("DeepLingo has no `{word}`");
            self.tokens.slip(&FOREIGN_STATEMENT, self.tokens.loc(), message, help);
        }
        has_block
    }

    /// `f(…) {` among statements, which most often means that the function before it lacks a `}`.
    pub fn starts_inner_function(&mut self) -> bool {
        let is_foreign = matches!(self.tokens.word(0), "while" | "for" | "switch");
        let is_header = self.tokens.is_name(0)
            && self.tokens.word(1) == "("
            && self.tokens.after_brackets(1) == "{";
        if !is_header || is_foreign {
            return false;
        }
        if !self.lacks_brace {
            self.lacks_brace = true;
            let suspect = self.tokens.misaligned;
            let message = "this function is inside another";
            let error = self.tokens.error(&MISPLACED_DEFINITION, self.tokens.loc(), message);
            error.help("functions do not nest: is a `}` missing above?");
            if let Some((opening, _)) = suspect {
                error.related(opening, "by the indentation, this is never closed");
            }
        }
        true
    }

    /// `loop (i < n) {`
    pub fn no_loop_condition(&mut self) -> Parse<()> {
        let help = "leave it with `if (…) { break; }`";
        self.tokens.refuse("(", &FOREIGN_STATEMENT, "`loop` takes no condition", help)
    }

    /// `return;`
    pub fn no_bare_return(&mut self) -> Parse<()> {
        self.tokens.refuse(";", &UNEXPECTED, "`return` needs a value", "write `return 0;`")
    }

    /// `else if` or `elif`. The next token is then the last before the condition.
    pub fn at_misspelled_elseif(&mut self) -> bool {
        let start = self.tokens.loc();
        let written = match (self.tokens.word(0), self.tokens.word(1)) {
            ("else", "if") => {
                self.tokens.advance();
                "else if"
            }
            (word @ ("elif" | "elsif"), "(") if self.tokens.after_brackets(1) == "{" => word,
            _ => return false,
        };
        let loc = start.to(self.tokens.loc());
        let message = format!("DeepLingo has no `{written}`");
        self.tokens.slip(&FOREIGN_STATEMENT, loc, message, "write `elseif`");
        true
    }

    /// The next token cannot start a statement.
    pub fn not_a_statement(&mut self) -> Reported {
        let word = self.tokens.spelling();
        let loc = self.tokens.loc();
        match word {
            "var" if self.lacks_brace => Reported,
            "var" => {
                let message = "`var` cannot stand among statements";
                let help = "move it up, before the function's first statement";
                self.tokens.slip(&MISPLACED_DEFINITION, loc, message, help)
            }
            "else" | "elseif" => {
                let help = "it comes straight after the `}` of an `if`, with no `;` between";
                self.tokens.slip(&UNMATCHED, loc, format!("this `{word}` has no `if`"), help)
            }
            "++" | "--" => {
                let message = format!("`{word}` cannot come first");
                self.tokens.slip(&FOREIGN_OPERATOR, loc, message, "put it after the variable")
            }
            _ => self.tokens.expected_at(loc, "a statement"),
        }
    }

    /// What follows a name at the start of a statement is none of `(`, `=`, `++` and `--`.
    pub fn not_an_assignment(&mut self, name: Name) -> Reported {
        let at_name = self.tokens.previous();
        let after_name = self.tokens.loc();
        match (name.stem(), self.tokens.word(0), self.tokens.word(1)) {
            ("continue", ";", _) => {
                let help = "put the rest in an `if`";
                self.tokens.slip(&FOREIGN_STATEMENT, at_name, "DeepLingo has no `continue`", help)
            }
            ("int" | "char" | "string" | "bool", ..) if self.tokens.is_name(0) => {
                let help = "define a variable with `var`";
                self.tokens.slip(&FOREIGN_STATEMENT, at_name, "DeepLingo has no types", help)
            }
            (_, op @ ("+" | "-" | "*" | "/" | "%"), "=") if self.tokens.at_pair() => {
                let message = format!("DeepLingo has no `{op}=`");
                let help = format!("write `{name} = {name} {op} …`");
                self.tokens.slip(&FOREIGN_OPERATOR, after_name, message, help)
            }
            (_, "[", _) => {
                let help = format!("write `set({name}, index, value);`");
                self.tokens.slip(&FOREIGN_OPERATOR, after_name, "DeepLingo has no indexing", help)
            }
            _ => self.tokens.expected("`=`, `++`, `--` or `(`"),
        }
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
