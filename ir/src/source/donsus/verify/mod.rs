//! The rules of the Donsus tree. Each stage keeps those of the one before, and adds a group.

mod names;
mod shape;
mod types;

pub use names::names;
pub use shape::shape;
pub use types::types;
