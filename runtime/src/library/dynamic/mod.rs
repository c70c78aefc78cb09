//! Values that carry their type with them, for languages that check types as the program runs.
//!
//! Compiled code handles small integers and the dense part of an array by itself. These routines
//! are its slow paths: each takes any value at all, and says what is wrong with one that it cannot
//! use.

mod arrays;
pub mod layout;
mod operators;
mod print;
mod table;
mod tuples;
mod values;
