//! The rules of the D tree. Each stage keeps those of the one before, and adds a group.

mod labels;
mod names;
mod shape;
mod tags;

pub use labels::labels;
pub use names::{names, source_names};
pub use shape::shape;
pub use tags::tags;
