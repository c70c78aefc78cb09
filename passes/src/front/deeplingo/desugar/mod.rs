//! Translates DeepLingo into Core, the one language that the rest of the compiler knows.
//!
//! What DeepLingo leaves to be understood, Core spells out: arithmetic is checked, a condition is a
//! comparison with 42, a global is memory, variables start at zero, and a function that reaches its
//! end returns zero. A new entry function hands the result of `main` to the system.
//!
//! ```text
//! function tick(tick.on) {               function tick(tick.on: i32) -> i32 {
//!   if when tick.on {                      if when (== i32 tick.on 42) {
//!     return (+ global.n 1)                  return (exact + i32 (load i32 (global global.n)) 1)
//!   }                                      }
//! }                                        return 0
//!                                        }
//! ```

mod context;
mod expressions;
mod library;
mod lists;
mod statements;

use dana_ir::core::{self, Function};
use dana_ir::deeplingo::{Labelled, Program};
use dana_ir::scalar::Global;
use dana_ir::syntax::Bytes;
use dana_ir::{Loc, Name, Routine, list_record};

use self::context::{Desugar, Expr, INT, Stmt, list_table};
use crate::front::shared::control::direct_call;

pub fn desugar(program: Program<Labelled>) -> core::Program<core::Desugared> {
    let Program { globals, functions } = program;
    let mut desugar = Desugar {
        globals: globals.iter().map(|global| global.name).collect(),
        ..Desugar::default()
    };
    let mut functions: Vec<_> =
        functions.into_iter().map(|function| desugar.function(function)).collect();
    let start = entry_function();
    let entry = start.name;
    functions.push(start);

    let zeros = |name, size| Global { name, size, bytes: Bytes::default() };
    let mut globals: Vec<_> =
        globals.iter().map(|global| zeros(global.name, INT.bytes())).collect();
    globals.push(zeros(list_table(), list_record::SIZE as u32));
    globals.extend(desugar.literals.into_globals());
    core::Program { entry, globals, functions }
}

/// `exit(main())`
fn entry_function() -> Function<core::Desugared> {
    let loc = Loc::default();
    let status = Expr::Call(direct_call(Name::new("main"), Vec::new(), loc));
    let exit = Stmt::library(Routine::Exit, vec![status], loc);
    Function::new(Name::new("_.start"), Vec::new(), None, [exit].into_iter().collect(), loc)
}
