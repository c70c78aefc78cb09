//! Finds where a definition's first part stops, since a `def`'s block may start at the next token.
//!
//! That part is the *header* of a `def`, or of a `decl`, which announces a later `def`: its name,
//! result type and parameters. Of a `var` it is all. No symbol marks the place. But each ends with
//! a type, unless it is a header that has just a name. So a name belongs to it only where the
//! grammar expects a list of names: after `var`, `:` or `,`.
//!
//! ```text
//! the definition                              what follows it
//! def f is int: a b as int, c as ref byte     a := b
//! var x y is int[10]                          x[0] := 1
//! def main                                    f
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
    let mut expects_names = is_var;
    for index in 1..tokens.len() {
        let token = &tokens[index];
        if !belongs(token, &tokens[index - 1], expects_names) {
            return index;
        }
        // The mistake of ending a header with a colon, as in Python. That colon is the last of it.
        if !is_var && starts_with_stray_colon(&tokens[index..]) {
            return index + 1;
        }
        match token.spelling() {
            ":" | "," => expects_names = true,
            "is" | "as" | "int" | "byte" => expects_names = false,
            _ => {}
        }
    }
    tokens.len()
}

fn belongs(token: &Token<Raw>, previous: &Token<Raw>, expects_names: bool) -> bool {
    match token.kind {
        Kind::Name(_) if expects_names => true,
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
