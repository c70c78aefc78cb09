//! The five stages of the Hana tree, each as its difference from the one before.
//!
//! [`crate::stage`] explains stages and gates, by a small example.

use std::fmt::Debug;

use super::types::Type;
use crate::common::name::Name;
use crate::framework::stage::{Gate, Has, Lacks, stages};
use crate::framework::syntax::Syntax;

pub trait Stage: Clone + Debug + Send + Sync + 'static {
    /// What a call says about which function it means.
    type Callee: Callee;
    /// What a loop, a `break` or a `continue` says about which loop it is.
    type Label: Syntax + Clone + Debug + Send + Sync;
    /// What an expression knows about its type.
    type Type: Syntax + Clone + Debug + Send + Sync;
    /// `to-real`, which the source leaves unsaid.
    type Conversions: Gate;
}

stages! {
    derive(Clone, Debug);
             [Callee     Label Type  Conversions]
    /// After `parse`: the program as it was written.
    Parsed:   Name,      (),   (),   Lacks;
    /// After `scope`: no two declarations share a name, and a call lists the functions that it
    /// might mean.
    Named:    Overloads, (),   (),   Lacks;
    /// After `loop-labels`: every loop has a label, which its `break`s and `continue`s name.
    Labelled: Overloads, Name, (),   Lacks;
    /// After `typecheck`: every expression has its type, and every call one function.
    Typed:    Name,      Name, Type, Has;
    /// After `hoist-variables`: nothing can use a variable before its declaration has run.
    Hoisted:  Name,      Name, Type, Has;
}

/// The functions of one name in one block. Only the types of a call's arguments can choose among
/// them.
#[derive(Clone, Debug, Syntax)]
#[syntax("[{candidates}]")]
pub struct Overloads {
    pub candidates: Vec<Name>,
}

pub trait Callee: Syntax + Clone + Debug + Send + Sync {
    /// Every function that the call might mean.
    fn candidates(&self) -> &[Name];
}

impl Callee for Name {
    fn candidates(&self) -> &[Name] {
        std::slice::from_ref(self)
    }
}

impl Callee for Overloads {
    fn candidates(&self) -> &[Name] {
        &self.candidates
    }
}
