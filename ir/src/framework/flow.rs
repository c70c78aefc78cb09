//! What the CFG and x86 have in common: blocks that jump to one another.

use crate::common::name::Name;

/// A basic block, as far as control flow is concerned.
pub trait FlowBlock {
    fn label(&self) -> Name;

    /// The blocks that it may jump to.
    fn successors(&self) -> impl Iterator<Item = Name>;
}
