//! Questions that several passes ask about a program. An analysis changes nothing.

pub mod block_id;
pub mod calls;
pub mod cfg;
pub mod counters;
pub mod dataflow;
pub mod definitions;
pub mod dominators;
pub mod facts;
pub mod flow;
pub mod folding;
pub mod liveness;
pub mod loop_nest;
pub mod memory;
pub mod ranges;
pub mod scoped;
pub mod shape;
pub mod temp_set;

/// The types of each function's parameters.
pub type Signatures = rustc_hash::FxHashMap<dana_ir::Name, Vec<dana_ir::scalar::Type>>;
