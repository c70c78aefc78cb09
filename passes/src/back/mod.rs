//! From a control-flow graph to x86-64 assembly.

mod emit;
mod frame;
mod liveness;
mod peephole;
mod regalloc;
mod select;
mod traps;

pub use emit::emit;
pub use frame::frame;
pub use liveness::liveness;
pub use peephole::peephole;
pub use regalloc::regalloc;
pub use select::select;
pub use traps::traps;
