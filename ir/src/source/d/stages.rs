//! The four stages of the D tree, each as its difference from the one before.
//!
//! [`crate::stage`] explains stages and gates, by a small example.

use std::fmt::Debug;

use crate::common::name::Name;
use crate::framework::stage::{Gate, Has, Lacks};
use crate::framework::syntax::Syntax;

pub trait Stage: Clone + Debug + Send + Sync + 'static {
    /// What a function literal is called.
    type Title: Syntax + Clone + Debug + Send + Sync;
    /// What a loop or an `exit` says about which loop it is.
    type Label: Syntax + Clone + Debug + Send + Sync;
    /// `tag` and `untag`.
    type Tags: Gate;
}

/// After `parse`: the program as it was written, less its shorthands.
#[derive(Clone, Debug)]
pub enum Parsed {}

impl Stage for Parsed {
    type Title = ();
    type Label = ();
    type Tags = Lacks;
}

/// After `scope`: no two variables share a name, and each function has one of its own.
#[derive(Clone, Debug)]
pub enum Named {}

impl Stage for Named {
    type Title = Name;
    type Label = ();
    type Tags = Lacks;
}

/// After `loop-labels`: every loop has a label, which its `exit`s name, and every `return` is in a
/// function.
#[derive(Clone, Debug)]
pub enum Labelled {}

impl Stage for Labelled {
    type Title = Name;
    type Label = Name;
    type Tags = Lacks;
}

/// After `tags`: an expression gives either a tagged value, or a bare one of a known type.
///
/// Literals, comparisons, `is` and the logical operators give bare values. Conditions and the
/// operands of the logical operators are bare booleans, the ends of a range are bare integers, and
/// a callee is a bare function. Everything else is tagged, and only `tag` and `untag` lead from one
/// to the other.
#[derive(Clone, Debug)]
pub enum Tagged {}

impl Stage for Tagged {
    type Title = Name;
    type Label = Name;
    type Tags = Has;
}
