//! What the verifiers of several languages share. No pass uses any of it.
//!
//! A rule says only what is wrong. On its way out, the error learns where, from [`Locate`].

mod accesses;
mod declarations;
mod dominators;
mod graph;
pub mod operations;
mod scopes;
mod trees;
mod verdict;

pub use accesses::{Access, Accesses};
pub use declarations::{Declarations, Signature, distinct, frame_fits, temp_exists, temps_differ};
pub use graph::Graph;
pub use scopes::Scopes;
pub use trees::{Findings, source_name, unreserved_name};
pub use verdict::{Locate, Verdict};
pub(crate) use verdict::{ensure, invalid};
