//! The passes. Each is a pure function from one language of [`dana_ir`] to the next.
//!
//! | Folder | Takes the program |
//! |---|---|
//! | [`dana`] | from Dana source text to Core |
//! | [`deeplingo`], [`donsus`], [`hana`], [`d`] | from those languages to Core |
//! | [`lower`] | from Core to a control-flow graph |
//! | [`optimise`] | into SSA, through the optimisers and out again, under `-O` |
//! | [`back`] | from there to an x86-64 executable |
//!
//! `front` has what every front end shares, and `analysis` what several passes ask about a program.
//! The order of the passes is the pipeline table in `dana-driver`.

mod analysis;
pub mod back;
pub mod d;
pub mod dana;
pub mod deeplingo;
pub mod donsus;
mod front;
mod groups;
pub mod hana;
pub mod lower;
pub mod optimise;
mod parallel;
mod unique;

pub use front::codes::ALL as CODES;
#[doc(hidden)]
pub use front::suggest::closest;
#[doc(hidden)]
pub use parallel::{in_parallel, limit_threads};

/// The comment that opens the file of a pass, given the path of its function.
#[doc(hidden)]
pub fn contract(function: &str) -> Option<&'static str> {
    static CONTRACTS: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/contracts.rs"));
    let (module, _) = function.rsplit_once("::")?;
    CONTRACTS.iter().find(|(path, _)| *path == module).map(|(_, contract)| *contract)
}
