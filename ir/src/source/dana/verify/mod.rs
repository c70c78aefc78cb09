//! The rules of the Dana tree. Each stage keeps those of the one before, and adds a group.

mod labels;
mod names;
mod shape;
mod types;

pub use labels::labels;
pub use names::{names, source_names};
pub use shape::shape;
pub use types::types;
