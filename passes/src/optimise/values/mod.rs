//! Optimisers of single values: computing them sooner, more cheaply, or not at all.

mod addresses;
mod constants;
mod dead_code;
mod decided;
mod divisions;
mod numbering;
mod offsets;
mod ranges;
mod simplify;

pub use addresses::addresses;
pub use constants::constants;
pub use dead_code::dead_code;
pub use divisions::divisions;
pub use numbering::numbering;
pub use ranges::ranges;
pub use simplify::simplify;
