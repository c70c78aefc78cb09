//! What the front ends have in common.

pub mod codes;
pub mod cursor;
pub mod lookalikes;
pub mod precedence;
pub mod scanner;
pub mod scopes;
pub mod suggest;
