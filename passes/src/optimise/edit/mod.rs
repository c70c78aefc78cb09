//! Ways of changing a function that several optimisers share.

mod arrange;
mod blocks;
mod builder;
mod copies;
mod each;
mod labels;
mod numbers;
mod restore;
mod splice;

pub use arrange::{arrange, renumber};
pub use blocks::{
    jump, on_ways_out, peel_off, redirect, retain_parameters, settle, with_preheaders,
};
pub use builder::Builder;
pub use copies::Copies;
pub use each::{Surveyed, each, each_with_memory, prepare, tidy_each};
pub use labels::Labels;
pub use numbers::Numbers;
pub use restore::{restore_ssa, through_variable};
pub use splice::splice_calls;
