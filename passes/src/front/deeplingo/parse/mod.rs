//! Builds the syntax tree, by recursive descent: a function for each symbol of the grammar.
//!
//! The tokens are a list, but the program is a tree, and every later pass wants the tree. What is
//! only shorthand is spelled out here: `x++`, `-x` and `+x` need no forms of their own.
//!
//! ```text
//! if (a < b) { x++; }        if when (< a b) {
//!                              set x = (+ x 1)
//!                            }
//! ```

mod definitions;
mod expressions;
mod slips;
mod state;
mod statements;

use dana_ir::deeplingo::{Parsed, Program};
use dana_ir::diagnostic::Report;
use dana_ir::tokens::{Raw, Tokens};

use self::state::DeepLingoParser;
use crate::front::shared::cursor::Cursor;

pub fn parse(tokens: Tokens<Raw>, report: &mut Report) -> Program<Parsed> {
    DeepLingoParser { tokens: Cursor::new(&tokens.tokens, report), lacks_brace: false }.program()
}
