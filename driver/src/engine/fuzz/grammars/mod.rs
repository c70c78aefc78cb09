//! The forms of each language's programs. [`super::forms`] tells how to read them.
//!
//! Two things are the same in all:
//! - Every array has at least four elements, so that any `index` suits it.
//! - The helper `collect` makes over a mebibyte of garbage, which starts a collection, and then
//!   small objects, which take the place of whatever was freed. The helper `litter` gives back its
//!   argument, and now and then collects. It is called amid expressions, where addresses are in
//!   registers and spill slots.

mod d;
mod donsus;
mod hana;

use std::sync::LazyLock;

use super::forms::Grammar;

pub fn of(language: &str) -> Option<&'static Grammar> {
    static D: LazyLock<Grammar> = LazyLock::new(d::grammar);
    static DONSUS: LazyLock<Grammar> = LazyLock::new(donsus::grammar);
    static HANA: LazyLock<Grammar> = LazyLock::new(hana::grammar);
    match language {
        "d" => Some(&D),
        "donsus" => Some(&DONSUS),
        "hana" => Some(&HANA),
        _ => None,
    }
}
