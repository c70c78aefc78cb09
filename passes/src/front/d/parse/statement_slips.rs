//! The mistakes in statements that people bring from other languages, each with what to write
//! instead.

use dana_ir::d::{Expr, ExprKind, Parsed};

use super::state::DParser;
use crate::front::shared::codes;
use crate::front::shared::cursor::{Parse, Reported};
use crate::front::shared::suggest::closest;

const MISSING_COMMA: &str = "a comma or an operator may be missing before this";

impl DParser<'_> {
    /// The next token cannot start a statement.
    pub fn no_statement(&mut self) -> Reported {
        let word = self.tokens.spelling();
        let starts_line = self.tokens.is_on_new_line();
        let help = match word {
            ")" | "]" | "}" | "then" if self.tokens.has_errors() => return Reported,
            "func" => "a function is a value, and needs a variable: `var f := func(x) is … end`",
            "int" | "real" | "bool" | "string" => {
                "a variable has no type of its own: write `var x := …`"
            }
            "+" | "-" | "*" | "/" | "and" | "or" | "xor" | "," | ":=" if starts_line => {
                "the line before was complete; to go on with it, move this to its end"
            }
            _ if self.follows_value() => MISSING_COMMA,
            _ => {
                "only a call may stand alone; any other value must be assigned, printed or returned"
            }
        };
        let message = format!("expected a statement, found {}", self.tokens.found());
        self.slip(&codes::UNEXPECTED, message, help)
    }

    /// A statement starts with a reference, and is neither an assignment nor a call.
    pub fn lone_reference(&mut self, reference: &Expr<Parsed>, follows_value: bool) -> Reported {
        let first =
            if let ExprKind::Call(call) = &reference.kind { &call.callee } else { reference };
        let word = if let ExprKind::Var(name) = first.kind { name.stem() } else { "" };
        if let Some(help) = instead_of(word) {
            let message = format!("D has no `{word}`");
            return self.tokens.slip(&codes::FOREIGN_STATEMENT, first.loc, message, help);
        }
        let keywords =
            ["var", "if", "else", "end", "while", "for", "loop", "exit", "return", "print"];
        let help = match closest(word, keywords) {
            Some(keyword) => format!("did you mean `{keyword}`?"),
            None if follows_value => MISSING_COMMA.into(),
            None => "to assign, write `:=` and a value; to see a value, `print` it".into(),
        };
        let message = "this is neither an assignment nor a call";
        self.tokens.slip(&codes::UNEXPECTED, reference.loc, message, help)
    }

    /// Looks at what follows the target of an assignment or a definition.
    pub fn no_foreign_assignment(&mut self) -> Parse<()> {
        let (message, help) = match (self.continuation(), self.second_spelling()) {
            ("=", _) => {
                ("`=` compares, and does not assign".into(), "to assign, write `:=`".into())
            }
            (":", "=") => ("`:=` has no space inside it".into(), "write `:=`".into()),
            (":", _) => ("a variable has no type of its own".into(), "write `var x := …`".into()),
            (symbol @ ("+=" | "-=" | "*=" | "/="), _) => (
                format!("D has no assignment with `{symbol}`"),
                format!("write `x := x {} …`", &symbol[..1]),
            ),
            ("+", "+") if self.tokens.at_pair() => {
                ("D has no `++`".into(), "write `x := x + 1`".into())
            }
            ("-", "-") if self.tokens.at_pair() => {
                ("D has no `--`".into(), "write `x := x - 1`".into())
            }
            _ => return Ok(()),
        };
        Err(self.slip(&codes::FOREIGN_OPERATOR, message, help))
    }

    /// Looks at what follows `print`, for nothing at all, or for arguments in parentheses.
    pub fn no_foreign_print(&mut self) -> Parse<()> {
        let keyword = self.tokens.previous();
        if self.tokens.previous_spelling() != "print" {
            return Ok(());
        }
        if self.tokens.is_on_new_line() || matches!(self.tokens.spelling(), ";" | "end") {
            let message = "`print` needs something to print";
            let help = "to end a line, write `print \"\\n\"`";
            return Err(self.tokens.slip(&codes::UNEXPECTED, keyword, message, help));
        }
        if self.at_argument_list(keyword.line) {
            let message = "the arguments of `print` have no parentheses around them";
            return Err(self.slip(&codes::CALL_FORM, message, "write `print a, b`"));
        }
        Ok(())
    }

    /// Whether parentheses come next, with a comma directly inside them on this line.
    fn at_argument_list(&self, line: u32) -> bool {
        let mut depth = 0;
        for token in self.tokens.rest() {
            match token.spelling() {
                "(" => depth += 1,
                "[" | "{" if depth > 0 => depth += 1,
                ")" | "]" | "}" => depth -= 1,
                "," if depth == 1 => return true,
                "func" => break,
                _ => {}
            }
            if depth <= 0 || token.loc().line != line {
                break;
            }
        }
        false
    }
}

/// What to write for a word that starts a statement in another language.
fn instead_of(word: &str) -> Option<&'static str> {
    Some(match word {
        "break" => "write `exit`",
        "continue" => "put the rest of the loop's body in an `if`",
        "elif" | "elsif" | "elseif" => "write `else if`, and give each `if` its own `end`",
        "function" | "def" | "fn" | "fun" => "write `var f := func(x) is … end`",
        "let" | "const" | "local" => "write `var`",
        "do" | "repeat" => "write `loop … end`",
        _ => return None,
    })
}
