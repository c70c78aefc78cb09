//! What the front ends have in common.

#![allow(dead_code)] // Some of it awaits the front ends that use it.

pub mod braces;
pub mod code_points;
pub mod codes;
pub mod cursor;
pub mod lookalikes;
pub mod loops;
pub mod namespaces;
pub mod precedence;
pub mod scanner;
pub mod scopes;
pub mod suggest;
pub mod temporaries;
pub mod texts;
