//! Works out the type of every expression, and writes out the conversions between them.
//!
//! Types flow both ways. Most come up from the leaves, but a literal has none of its own: it takes
//! the one that its place wants. So an expression made only of literals stays *open* until an
//! operand beside it, or the place that it is in, settles the matter.
//!
//! ```text
//! var a: int8 = (+ 1 2)            var a: int8 = (+ 1:int8 2:int8):int8
//! var b: int64 = (* a 3)           var b: int64 = (widen (* a:int8 3:int8):int8):int64
//! ```
//!
//! An expression with an error has no type, and nothing more is said of what contains it.

mod arrays;
mod assignments;
mod context;
mod conversions;
mod expressions;
mod flow;
mod operators;
mod statements;

use dana_ir::diagnostic::Report;
use dana_ir::donsus::{Named, Program, Typed};

use self::context::Checker;

pub fn typecheck(program: Program<Named>, report: &mut Report) -> Program<Typed> {
    flow::check(&program.body, report);
    Program { body: Checker::new(report).block(program.body) }
}
