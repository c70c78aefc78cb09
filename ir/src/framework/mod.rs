//! How a language is declared: its stages, its traversals, its text and JSON, and its snapshots.

pub mod batches;
pub mod dot;
pub mod flow;
pub mod language;
pub mod memo;
#[doc(hidden)]
pub mod prefetch;
pub mod snapshot;
pub mod stage;
pub mod syntax;
pub mod verify;
