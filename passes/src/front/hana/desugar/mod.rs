//! Translates Hana into Core, the one language that the rest of the compiler knows.
//!
//! What Hana leaves to be understood, Core spells out. An array, a string or a struct is an
//! address, which is tested for null and then loaded from. Every loop is the one `loop`. The
//! program's statements become a function, and `$` on an array, a struct or an enum calls a
//! function that is made up for that type.
//!
//! ```text
//! set (field p y) = (length a)        store i32 (+ i64 (not-null p) 4) = (load i32 (not-null a))
//! ```

mod assignments;
mod calls;
mod conditions;
mod context;
mod expressions;
mod layout;
mod library;
mod loops;
mod new;
mod operands;
mod parts;
mod show;
mod statements;
mod text;

use dana_ir::hana::{Hoisted, PROGRAM, Program};
use dana_ir::{Loc, Name, core};

use self::context::Desugar;
use super::declarations::Declarations;

pub fn desugar(program: Program<Hoisted>) -> core::Program<core::Desugared> {
    let mut desugar = Desugar { declared: Declarations::of(&program), ..Desugar::default() };
    let entry = Name::new(PROGRAM);
    let body = desugar.block(program.body);
    let main = core::Function::new(entry, Vec::new(), None, body, Loc::new(1, 0..0));
    let mut functions = vec![main];
    functions.extend(desugar.show_functions());
    core::Program { entry, globals: desugar.texts.into_globals(), functions }
}
