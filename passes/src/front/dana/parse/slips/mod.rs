//! Common mistakes, many of them habits from other languages, and what to say about each.
//!
//! None of this is needed to parse a correct program.

mod definitions;
mod misplaced;
mod operators;
mod statements;
