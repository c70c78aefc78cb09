//! Works out the type of every expression, and rejects a program whose types do not fit together.
//!
//! The types go into the tree, because the code for `a + b` or `$e` depends on them. So do the two
//! things that only types can settle: which of its overloads a call means, and where an `int`
//! becomes a `real`.
//!
//! ```text
//! (call [f, f.2] (+ n (real 0.5)))
//!
//! (call f.2 (+ (to-real n:int):real (real 0.5):real):real)
//! ```
//!
//! An expression with an error has no type, and nothing more is said of what contains it.

mod calls;
mod context;
mod expressions;
mod flow;
mod new;
mod operators;
mod overloads;
mod parts;
mod statements;

use dana_ir::diagnostic::Report;
use dana_ir::hana::{Labelled, Program, Typed};

use self::context::Checker;
use super::declarations::Declarations;

pub fn typecheck(program: Program<Labelled>, report: &mut Report) -> Program<Typed> {
    let declared = Declarations::of(&program);
    let mut checker = Checker { declared, variables: Default::default(), current: None, report };
    let body = checker.block(program.body);
    flow::warn(&body, report);
    Program { body }
}
