//! Builds the syntax tree, by recursive descent: a function for each symbol of the grammar.
//!
//! The tokens are a list, but the program is a tree, and every later pass wants the tree. After an
//! error the parser skips to the next line and goes on, so that one run reports each mistake once.
//!
//! ```text
//! if a < b : x := a + 2 * b auto-end        if when (< a b) {
//!                                             set x := (+ a (* 2 b))
//!                                           }
//! ```

// The grammar is in `definitions`, `blocks`, `statements` and `expressions`. Where they call a
// method named `refuse_…`, it looks for a common mistake, and does nothing in a correct program.
mod blocks;
mod definitions;
mod expressions;
mod slips;
mod state;
mod statements;

use dana_ir::dana::{Parsed, Program};
use dana_ir::diagnostic::Report;
use dana_ir::tokens::{LaidOut, Tokens};

use self::state::DanaParser;

pub fn parse(tokens: Tokens<LaidOut>, report: &mut Report) -> Program<Parsed> {
    DanaParser::new(&tokens.tokens, report).program()
}
