//! The four stages of the Donsus tree, each as its difference from the one before.
//!
//! [`crate::stage`] explains stages and gates, by a small example.

use std::fmt::Debug;

use super::types::Type;
use crate::framework::stage::{Gate, Has, Lacks};
use crate::framework::syntax::Syntax;

pub trait Stage: Clone + Debug + Send + Sync + 'static {
    /// Prototypes, which only matter while names are being looked up.
    type Prototypes: Gate;
    /// What an expression knows about its type.
    type Type: Syntax + Clone + Debug + Send + Sync;
    /// `widen`, the conversion that the source leaves unsaid.
    type Widenings: Gate;
    /// `copy`. Where it exists, nothing else copies an array.
    type Copies: Gate;
}

/// After `parse`: the program as it was written.
#[derive(Clone, Debug)]
pub enum Parsed {}

impl Stage for Parsed {
    type Prototypes = Has;
    type Type = ();
    type Widenings = Lacks;
    type Copies = Lacks;
}

/// After `scope`: no two variables share a name, nor two functions, and the prototypes are gone.
#[derive(Clone, Debug)]
pub enum Named {}

impl Stage for Named {
    type Prototypes = Lacks;
    type Type = ();
    type Widenings = Lacks;
    type Copies = Lacks;
}

/// After `typecheck`: every expression has its type, and every conversion is written out.
#[derive(Clone, Debug)]
pub enum Typed {}

impl Stage for Typed {
    type Prototypes = Lacks;
    type Type = Type;
    type Widenings = Has;
    type Copies = Lacks;
}

/// After `copies`: an array is a reference, and is copied only where the tree says so.
#[derive(Clone, Debug)]
pub enum Copied {}

impl Stage for Copied {
    type Prototypes = Lacks;
    type Type = Type;
    type Widenings = Has;
    type Copies = Has;
}
