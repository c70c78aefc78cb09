//! Questions that several passes ask about a program. An analysis changes nothing.

pub mod dominators;
pub mod flow;
pub mod loop_nest;
pub mod shape;
