//! The mistakes that people bring from other languages, each with what to write instead.

use dana_ir::d::{Expr, ExprKind, Parsed, UnaryOp};
use dana_ir::diagnostic::Code;
use dana_ir::tokens::Kind;

use super::state::DParser;
use crate::front::shared::codes;
use crate::front::shared::cursor::{Parse, Reported};
use crate::front::shared::suggest::closest;

const MISSING_COMMA: &str = "a comma or an operator may be missing before this";

impl DParser<'_> {
    /// Reports an error at the next token.
    pub fn slip(
        &mut self,
        code: &'static Code,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Reported {
        self.tokens.slip(code, self.tokens.loc(), message, help)
    }

    /// The next token cannot start a statement.
    pub fn no_statement(&mut self) -> Reported {
        let (word, starts_line) = (self.tokens.spelling(), self.tokens.is_on_new_line());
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
        self.slip(
            &codes::UNEXPECTED,
            format!("expected a statement, found {}", self.tokens.found()),
            help,
        )
    }

    /// A statement starts with a reference, and is neither an assignment nor a call.
    pub fn lone_reference(&mut self, reference: &Expr<Parsed>, follows_value: bool) -> Reported {
        let first =
            if let ExprKind::Call(call) = &reference.kind { &call.callee } else { reference };
        let word = if let ExprKind::Var(name) = first.kind { name.stem() } else { "" };
        let help = match word {
            "break" => "write `exit`",
            "continue" => "put the rest of the loop's body in an `if`",
            "elif" | "elsif" | "elseif" => "write `else if`, and give each `if` its own `end`",
            "function" | "def" | "fn" | "fun" => "write `var f := func(x) is … end`",
            "let" | "const" | "local" => "write `var`",
            "do" | "repeat" => "write `loop … end`",
            _ => {
                let keywords =
                    ["var", "if", "else", "end", "while", "for", "loop", "exit", "return", "print"];
                let message = "this is neither an assignment nor a call";
                let error = self.tokens.error(&codes::UNEXPECTED, reference.loc, message);
                match closest(word, keywords) {
                    Some(keyword) => error.help(format!("did you mean `{keyword}`?")),
                    None if follows_value => error.help(MISSING_COMMA),
                    None => {
                        error.help("to assign, write `:=` and a value; to see a value, `print` it")
                    }
                };
                return Reported;
            }
        };
        self.tokens
            .error(&codes::FOREIGN_STATEMENT, first.loc, format!("D has no `{word}`"))
            .help(help);
        Reported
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
            let error =
                self.tokens.error(&codes::UNEXPECTED, keyword, "`print` needs something to print");
            error.help("to end a line, write `print \"\\n\"`");
            return Err(Reported);
        }
        let mut depth = 0;
        for token in &self.all[self.tokens.consumed()..] {
            match token.spelling() {
                "(" => depth += 1,
                "[" | "{" if depth > 0 => depth += 1,
                ")" | "]" | "}" => depth -= 1,
                "," if depth == 1 => {
                    let message = "the arguments of `print` have no parentheses around them";
                    return Err(self.slip(&codes::CALL_FORM, message, "write `print a, b`"));
                }
                "func" => break,
                _ => {}
            }
            if depth <= 0 || token.loc().line != keyword.line {
                break;
            }
        }
        Ok(())
    }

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
                return Err(self.slip(
                    &codes::NOT_A_REFERENCE,
                    message,
                    "put the value in a variable first",
                ));
            }
            _ => return Ok(()),
        };
        Err(self.slip(&codes::FOREIGN_OPERATOR, format!("D has no `{symbol}`"), help))
    }

    pub fn no_expression(&mut self) -> Reported {
        match (self.tokens.previous_spelling(), self.tokens.spelling()) {
            (_, "!") => self.slip(&codes::FOREIGN_OPERATOR, "D has no `!`", "write `not`"),
            (_, "+" | "-" | "not") => self.slip(
                &codes::UNEXPECTED,
                "an operand takes only one prefix",
                "use parentheses: `-(-x)`",
            ),
            (",", "]" | "}" | ")") => {
                let error = self.tokens.error(
                    &codes::UNEXPECTED,
                    self.tokens.previous(),
                    "nothing follows this comma",
                );
                error.help("remove it");
                Reported
            }
            _ => self.tokens.expected("an expression"),
        }
    }

    pub fn no_name(&mut self) -> Reported {
        match self.tokens.kind() {
            Some(Kind::Keyword(word))
                if !self.tokens.is_on_new_line() || self.second_spelling() == ":=" =>
            {
                self.slip(
                    &codes::UNEXPECTED,
                    format!("`{}` is a keyword, and not a name", word.0),
                    "choose another name",
                )
            }
            _ => self.tokens.expected("a name"),
        }
    }

    pub fn no_type(&mut self) -> Reported {
        let help = match self.tokens.spelling() {
            "not" => "write `not (x is …)`",
            _ => "the types are `int`, `real`, `bool`, `string`, `none`, `func`, `[]` and `{}`",
        };
        self.slip(
            &codes::UNEXPECTED,
            format!("expected a type, found {}", self.tokens.found()),
            help,
        )
    }
}
