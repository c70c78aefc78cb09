//! Optimisers of branches and jumps.

mod if_convert;
mod merge_blocks;
mod switches;
mod thread_jumps;

pub use if_convert::if_convert;
pub use merge_blocks::merge_blocks;
pub use switches::switches;
pub use thread_jumps::thread_jumps;
