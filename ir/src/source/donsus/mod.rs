//! Donsus's syntax tree, from the parser to the last pass before Core.
//!
//! ```text
//! def twice(n: int) -> int {
//!   return (* n 2)
//! }
//! ```

mod stages;
mod tree;
mod types;
pub(crate) mod verify;

pub use stages::{Copied, Named, Parsed, Stage, Typed};
pub use tree::*;
pub use types::{Base, Type};
