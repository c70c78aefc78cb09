//! Builds the syntax tree, by recursive descent: a function for each symbol of the grammar.
//!
//! The end of a line ends a statement that is complete, except inside brackets and in the header of
//! an `if` or a loop. Shorthands are spelled out here: `=>` gives an ordinary body, a missing value
//! is `none`, and a `var` or a `print` with several parts becomes several statements.
//!
//! ```text
//! var x, f := func(n) => n + 1       var x := none
//! if x is none => print f(1), x      var f := (func(n) { return (+ n 1) })
//!                                    if (is none x) { print (call f 1)  print x }
//! ```

mod bodies;
mod control;
mod expression_slips;
mod expressions;
mod literals;
mod recovery;
mod state;
mod statement_slips;
mod statements;

use dana_ir::d::{Parsed, Program};
use dana_ir::diagnostic::Report;
use dana_ir::tokens::{Raw, Tokens};

use self::state::DParser;

pub fn parse(tokens: Tokens<Raw>, report: &mut Report) -> Program<Parsed> {
    DParser::new(&tokens.tokens, report).program()
}
