//! Builds the syntax tree, by recursive descent: a function for each symbol of the grammar.
//!
//! The tokens are a list, but the program is a tree, and every later pass wants the tree. A loop
//! without a variable gets `it` here, and a type with two names gets the first of them.
//!
//! ```text
//! for 1..n { sum += it * 2; }        for it in 1 to n {
//!                                      set sum += (* it 2)
//!                                    }
//! ```

mod definitions;
mod expressions;
mod slips;
mod state;
mod statements;

use dana_ir::diagnostic::Report;
use dana_ir::donsus::{Parsed, Program};
use dana_ir::tokens::{Raw, Tokens};

use self::state::DonsusParser;
use crate::front::shared::cursor::Cursor;

pub fn parse(tokens: Tokens<Raw>, report: &mut Report) -> Program<Parsed> {
    DonsusParser { tokens: Cursor::new(&tokens.tokens, report) }.program()
}
