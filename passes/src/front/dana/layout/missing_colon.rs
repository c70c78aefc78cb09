//! Guesses where the colon of an `if`, `elif`, `else` or `loop` was left out.
//!
//! That is the parser's to report. It will find no more than the one error if the block is where
//! the programmer meant it to be.

use dana_ir::tokens::{Raw, Token};

use super::definitions::starts_definition;

/// Whether this token cannot be part of a heading, and so must be in the block.
pub fn is_past_heading(previous: &Token<Raw>, token: &Token<Raw>) -> bool {
    if is_name_or_constant(token) {
        // In a condition, two operands never stand side by side.
        return is_name_or_constant(previous)
            || matches!(previous.spelling(), ")" | "]" | "true" | "false" | "else");
    }
    let word = token.spelling();
    let is_statement = matches!(word, "skip" | "exit" | "return" | "break" | "continue" | ":=");
    let shapes_blocks = matches!(word, "if" | "elif" | "else" | "loop" | "begin" | "end");
    is_statement || shapes_blocks || starts_definition(token)
}

/// Only keywords and symbols have a spelling.
fn is_name_or_constant(token: &Token<Raw>) -> bool {
    token.spelling().is_empty()
}
