//! The front ends. Each takes the source text of its language to Core.

pub mod d;
pub mod dana;
pub mod deeplingo;
pub mod donsus;
pub mod hana;
pub mod shared;
