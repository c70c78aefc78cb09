//! Dana's syntax tree, from the parser to the type checker.
//!
//! ```text
//! def twice(n as int) is int
//! {
//!   return (* n 2)
//! }
//! ```

mod library;
mod stages;
mod tree;
mod types;
pub(crate) mod verify;

pub use library::Builtin;
pub use stages::{Labelled, Named, Parsed, Stage, Typed};
pub use tree::*;
pub use types::{Base, Dimension, Type};
