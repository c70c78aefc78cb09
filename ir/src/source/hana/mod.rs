//! Hana's syntax tree, from the parser to the last pass before Core.
//!
//! ```text
//! function twice(int n) -> int {
//!   return (* n 2)
//! }
//! (call print (call twice 21))
//! ```

mod library;
mod operators;
mod stages;
mod tree;
mod types;
pub(crate) mod verify;

pub use library::{Builtin, PROGRAM};
pub use operators::{BinaryOp, Modifier, StepOp, UnaryOp};
pub use stages::{Callee, Hoisted, Labelled, Named, Overloads, Parsed, Stage, Typed};
pub use tree::*;
pub use types::{Base, Type};
