//! Optimisers of loads and stores.

mod constant_globals;
mod dead_stores;
mod loads;
mod promote;
mod statics;
mod zeroing;

pub use constant_globals::constant_globals;
pub use dead_stores::dead_stores;
pub use loads::loads;
pub use promote::promote;
pub use statics::statics;
pub use zeroing::zeroing;
