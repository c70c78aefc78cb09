//! Optimisers of x86 code, before its registers are allocated.

mod cold_blocks;
mod fuse;

pub use cold_blocks::cold_blocks;
pub use fuse::fuse;
