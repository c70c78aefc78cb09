//! Builds the syntax tree, by recursive descent: a function for each symbol of the grammar.
//!
//! The tokens are a list, but the program is a tree, and every later pass wants the tree. After an
//! error the parser skips the rest of the statement and goes on, so that one run reports each
//! mistake once.
//!
//! ```text
//! a[i] = #s + 2 * b unless done;        modified unless done {
//!                                         set (index a i) = (+ (length s) (* 2 b))
//!                                       }
//! ```

mod declarations;
mod diagnose;
mod expressions;
mod primaries;
mod simple_statements;
mod slips;
mod state;
mod statements;
mod types;

use dana_ir::diagnostic::Report;
use dana_ir::hana::{Block, Parsed, Program};
use dana_ir::tokens::{Raw, Tokens};

use self::state::HanaParser;
use crate::front::shared::braces::Braces;
use crate::front::shared::cursor::Cursor;

pub fn parse(Tokens { tokens }: Tokens<Raw>, report: &mut Report) -> Program<Parsed> {
    let mut parser = HanaParser { tokens: Cursor::new(&tokens, report) };
    if tokens.is_empty() {
        parser.tokens.expected("a statement");
    }
    Program { body: Block { statements: parser.whole_file(HanaParser::statement) } }
}
