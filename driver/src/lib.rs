//! The dana compiler as a library: run its pipeline, with passes of your own if you like.
//!
//! ```
//! use dana_driver::ir::core::{Jumping, Loopless, Program};
//! use dana_driver::{Compiler, Input};
//!
//! fn my_conditions(program: Program<Loopless>) -> Program<Jumping> {
//!     dana_driver::passes::lower::conditions(program)
//! }
//!
//! let input = Input::from_text("hello.dana", "def main\n  writeString: \"hello\"\n");
//! let mut compiler = Compiler::new(&input)?;
//! compiler.replace("conditions", my_conditions)?;
//!
//! println!("{}", compiler.snapshot_after("conditions")?);
//! assert_eq!(compiler.run(b"")?.output, b"hello");
//! assert!(compiler.blame(b"")?.wrong_pass().is_none());
//! # Ok::<(), dana_driver::Error>(())
//! ```
//!
//! Passes recur over trees. For programs nested thousands deep, call them [`with_large_stack`].

mod address_space;
mod behaviour;
mod blame;
mod cli;
mod compiler;
mod course;
mod diff;
mod error;
mod evidence;
mod explore;
mod fuzz;
mod input;
mod memory;
mod native;
mod outside;
mod panics;
mod parallel;
mod pipeline;
mod render;
mod scratch;
mod shell;

pub use behaviour::Behaviour;
pub use blame::Blame;
#[doc(hidden)]
pub use cli::main;
pub use compiler::Compiler;
pub use dana_ir as ir;
pub use dana_passes as passes;
pub use error::Error;
pub use input::Input;
pub use panics::with_large_stack;
pub use pipeline::{PassFunction, Snapshot};
