//! The four stages of the Dana tree, each as its difference from the one before.
//!
//! [`crate::stage`] explains stages and gates, by a small example.

use std::fmt::Debug;

use super::types::Type;
use crate::common::name::Name;
use crate::framework::stage::{Gate, Has, Lacks};
use crate::framework::syntax::Syntax;

pub trait Stage: Clone + Debug + Send + Sync + 'static {
    /// `decl`, which only matters while names are being looked up.
    type Declarations: Gate;
    /// What a loop, a `break` or a `continue` says about which loop it is.
    type Label: Syntax + Clone + Debug + Send + Sync;
    /// What an expression knows about its type.
    type Type: Syntax + Clone + Debug + Send + Sync;
}

/// After `parse`: the program as it was written.
#[derive(Clone, Debug)]
pub enum Parsed {}

impl Stage for Parsed {
    type Declarations = Has;
    type Label = Option<Name>;
    type Type = ();
}

/// After `scope`: no two definitions share a name, and so no `decl` is needed.
#[derive(Clone, Debug)]
pub enum Named {}

impl Stage for Named {
    type Declarations = Lacks;
    type Label = Option<Name>;
    type Type = ();
}

/// After `loop-labels`: every loop has a label of its own, which its `break`s and `continue`s name.
#[derive(Clone, Debug)]
pub enum Labelled {}

impl Stage for Labelled {
    type Declarations = Lacks;
    type Label = Name;
    type Type = ();
}

/// After `typecheck`: every expression has its type.
#[derive(Clone, Debug)]
pub enum Typed {}

impl Stage for Typed {
    type Declarations = Lacks;
    type Label = Name;
    type Type = Type;
}
