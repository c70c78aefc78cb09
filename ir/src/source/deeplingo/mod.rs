//! DeepLingo's syntax tree. The language has one type, so there is no typed stage.
//!
//! ```text
//! function twice(n) {
//!   return (* n 2)
//! }
//! ```

mod library;
mod stages;
mod tree;
pub(crate) mod verify;

pub use library::Builtin;
pub use stages::{Labelled, Named, Parsed, Stage};
pub use tree::*;
