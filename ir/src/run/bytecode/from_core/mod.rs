//! Core as bytecode, in any of its stages.
//!
//! A variable is a cell, unless its address is taken; then it lies in its function's frame, as do
//! arrays, slots and the fields of an explicit frame. Closures change that, as `closures` tells.

mod closures;
mod expressions;
mod functions;
mod loader;
mod statements;
mod variables;

pub use functions::from_core;
