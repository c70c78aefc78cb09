//! The three stages of the DeepLingo tree.
//!
//! [`crate::stage`] explains stages and gates, by a small example.

use std::fmt::Debug;

use crate::common::name::Name;
use crate::framework::syntax::Syntax;

pub trait Stage: Clone + Debug + Send + Sync + 'static {
    /// What a loop or a `break` says about which loop it is.
    type Label: Syntax + Clone + Debug + Send + Sync;
}

/// After `parse`: the program as it was written.
#[derive(Clone, Debug)]
pub enum Parsed {}

impl Stage for Parsed {
    type Label = ();
}

/// After `scope`: no two variables share a name, nor two functions, and every call fits its
/// function.
#[derive(Clone, Debug)]
pub enum Named {}

impl Stage for Named {
    type Label = ();
}

/// After `loop-labels`: every loop has a label of its own, which its `break`s name.
#[derive(Clone, Debug)]
pub enum Labelled {}

impl Stage for Labelled {
    type Label = Name;
}
