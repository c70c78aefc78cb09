//! Finds where a header or a `var` stops, since a unit's body may start at the next token.
//!
//! No symbol marks the place. But each ends with a type, unless it is a header that has just a
//! name. So a name belongs to it only where a list of names is due:
//!
//! ```text
//! def f is int: a b as int, s as byte[]   | a := b
//! var x y is int[10]                      | x[0] := 1
//! def main                                | f
//! ```
//!
//! Nothing is checked here: the parser has the whole grammar.

use dana_ir::tokens::{Kind, Raw, Token};

use crate::front::dana::stray_colon::starts_with_stray_colon;

pub fn starts_definition(token: &Token<Raw>) -> bool {
    matches!(token.spelling(), "def" | "decl" | "var")
}

/// How many tokens the header or `var` has that these start with, counting its keyword.
pub fn definition_length(tokens: &[Token<Raw>]) -> usize {
    let is_var = tokens[0].is("var");
    let mut names_are_due = is_var;
    for index in 1..tokens.len() {
        let token = &tokens[index];
        if !belongs(token, &tokens[index - 1], names_are_due) {
            return index;
        }
        if !is_var && starts_with_stray_colon(&tokens[index..]) {
            return index + 1;
        }
        match token.spelling() {
            ":" | "," => names_are_due = true,
            "is" | "as" | "int" | "byte" => names_are_due = false,
            _ => {}
        }
    }
    tokens.len()
}

fn belongs(token: &Token<Raw>, previous: &Token<Raw>, names_are_due: bool) -> bool {
    match token.kind {
        Kind::Name(_) if names_are_due => true,
        Kind::Name(_) if previous.is("def") || previous.is("decl") => true,
        Kind::Int(_) => true,
        _ => {
            let is_in_grammar = matches!(
                token.spelling(),
                ":" | "," | "is" | "as" | "ref" | "int" | "byte" | "[" | "]"
            );
            is_in_grammar || is_common_mistake(token, previous)
        }
    }
}

/// As in `var x is float`, `def f(a)` and `var x is int := 1`. If the body were to start at one of
/// these, the one mistake would bring more errors.
fn is_common_mistake(token: &Token<Raw>, previous: &Token<Raw>) -> bool {
    if let Kind::Name(_) = token.kind {
        return matches!(previous.spelling(), "is" | "as" | "(");
    }
    matches!(token.spelling(), "(" | ")" | "=" | ":=") && token.loc().line == previous.loc().line
}
