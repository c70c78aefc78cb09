//! The syntax tree of D, a language whose types are known only when the program runs.
//!
//! ```text
//! var twice := (func(n) {
//!   return (* n 2)
//! })
//! print (call twice 21)
//! ```

mod stages;
mod tree;
pub(crate) mod verify;

pub use stages::{Labelled, Named, Parsed, Stage, Tagged};
pub use tree::*;
