//! The rules of the Hana tree. Each stage keeps those of the one before, and adds a group.

mod hoisted;
mod labels;
mod names;
mod shape;
mod types;

pub use hoisted::hoisted;
pub use labels::labels;
pub use names::{names, source_names};
pub use shape::shape;
pub use types::types;
