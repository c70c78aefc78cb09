//! The languages that a program passes through on its way from source text to x86-64.
//!
//! | Module | The program as |
//! |---|---|
//! | [`tokens`] | a list of tokens |
//! | [`dana`] | a Dana syntax tree: parsed, named, labelled, typed |
//! | [`deeplingo`], [`donsus`], [`hana`], [`d`] | a syntax tree of those languages |
//! | [`core`] | one small tree language for every front end |
//! | [`cfg`](mod@cfg) | three-address code in basic blocks |
//! | [`x86`] | machine instructions, with virtual and then real registers |
//! | [`assembly`] | text for the GNU assembler |
//! | [`machine`] | bytes of machine code, before and after linking |
//!
//! Each is an [`Ir`]: it can be printed, read back, verified and run.

// The derives name this crate from outside, so that they also work for languages of your own.
extern crate self as dana_ir;

pub mod assembly;
mod batches;
pub mod cfg;
pub mod core;
pub mod d;
pub mod dana;
pub mod deeplingo;
pub mod diagnostic;
pub mod donsus;
mod dot;
mod flow;
pub mod hana;
mod judges;
mod language;
pub mod limits;
mod loc;
pub mod machine;
mod memo;
mod name;
mod options;
#[doc(hidden)]
pub mod prefetch;
pub mod run;
pub mod scalar;
pub mod snapshot;
mod source;
pub mod stage;
mod stems;
pub mod syntax;
mod temp;
pub mod tokens;
mod verify;
pub mod x86;

pub use dana_runtime::{
    Fault, GLOBALS_BOUNDS, Routine, array_layout, dynamic_layout, list_record, standard_stream,
};
pub use flow::FlowBlock;
pub use language::{Invalid, Ir};
pub use loc::Loc;
pub use memo::Memo;
pub use name::Name;
pub use options::Options;
pub use source::Source;
pub use temp::{Temp, TempMap, Temps};

/// A hash map that keeps the order of insertion, for every table whose order reaches the output.
pub type IndexMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
/// A set that keeps the order of insertion.
pub type IndexSet<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
