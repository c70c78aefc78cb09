//! The program as its author sees it: text, tokens, and a syntax tree for each source language.

pub mod d;
pub mod dana;
pub mod deeplingo;
pub mod donsus;
pub mod hana;
pub mod text;
pub mod tokens;
