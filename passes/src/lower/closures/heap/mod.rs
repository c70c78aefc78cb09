//! Heap closures, for the functions that escape.
//!
//! A closure is a row of words: the address of some code, and then the variables that the function
//! keeps. Its caller knows nothing of those, and just passes the closure as a first argument.
//!
//! ```text
//! │ code │ first kept variable │ second kept variable │ …
//! 0      8                     16
//! ```
//!
//! `plan` decides which code each closure holds. `convert` turns kept variables into parameters,
//! and spells out how a closure is made and called. `entries` adds the code that unpacks one.

mod convert;
mod entries;
mod plan;

pub use convert::convert;
pub use entries::add_entries;
pub use plan::Plan;
