//! Translates Donsus into Core, the one language that the rest of the compiler knows.
//!
//! The top level becomes the entry function, with every other function nested in it. Each operator
//! says how wide it is and whether it is signed, the three loops become Core's one, and a string or
//! an array becomes the address of its length and contents.
//!
//! ```text
//! while (< n:u32 10:u32):bool {        loop _.while {
//!   set n:u32 *= 2:u32                   if when (not (<u i32 n 10)) {
//! }                                        break _.while
//!                                        }
//!                                        set n = (* i32 n 2)
//!                                      }
//! ```

mod arrays;
mod context;
mod expressions;
mod loops;
mod printing;
mod statements;

use dana_ir::{Loc, Name, core, donsus};

use self::context::Desugar;

pub fn desugar(program: donsus::Program<donsus::Copied>) -> core::Program<core::Desugared> {
    let mut desugar = Desugar::default();
    let entry = Name::new("_.program");
    let body = desugar.block(program.body);
    let main = core::Function::new(entry, Vec::new(), None, body, Loc::new(1, 0..0));
    core::Program { entry, globals: desugar.texts.into_globals(), functions: vec![main] }
}
