//! Ways of changing a function that several optimisers share.

mod arrange;
mod labels;
mod restore;
mod scoped;

pub use arrange::{arrange, renumber};
pub use labels::Labels;
pub use restore::restore_ssa;
