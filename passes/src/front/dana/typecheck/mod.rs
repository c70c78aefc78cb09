//! Works out the type of every expression, and rejects a program whose types do not fit together.
//!
//! The types go into the tree, because the code for `a < b` or `m[i]` depends on them. Dana has no
//! conversions, so each rule looks only at a node and its children.
//!
//! ```text
//! set c := (index s (+ i 1))        set c:byte := (index s:byte[] (+ i:int 1:int):int):byte
//! ```
//!
//! An expression with an error has no type, and nothing more is said of what contains it.

mod calls;
mod context;
mod expressions;
mod flow;
mod operators;
mod statements;
mod units;

use dana_ir::Options;
use dana_ir::dana::{Labelled, Program, Typed};
use dana_ir::diagnostic::Report;

use self::context::Checker;

pub fn typecheck(
    program: Program<Labelled>,
    options: &Options,
    report: &mut Report,
) -> Program<Typed> {
    let mut checker = Checker::new(options.strict_conditions, report);
    checker.announce_main(&program.main.header);
    Program { main: checker.unit(program.main) }
}
