//! What every intermediate language offers.

use std::fmt;

use crate::common::loc::Loc;
use crate::framework::syntax::Syntax;
use crate::run::{Outcome, Run};

/// A whole program in some intermediate language: what a pass takes or gives.
pub trait Ir: Syntax + Clone + Send + Sync + 'static {
    /// Whether [`Ir::run`] can interpret this language.
    const RUNS: bool = false;

    /// Checks the rules that the types cannot express. Passes and interpreters may rely on them.
    fn verify(&self) -> Result<(), Invalid>;

    /// Interprets a program that verifies. Languages too early to have a meaning give `None`.
    fn run(&self, _run: Run) -> Option<Outcome> {
        None
    }

    /// The control-flow graphs in Graphviz's language, if the program has blocks.
    fn dot(&self) -> Option<String> {
        None
    }

    /// If the program has many functions, moves them into small programs that have no globals.
    #[doc(hidden)]
    fn take_batches(&mut self) -> Vec<Self> {
        Vec::new()
    }

    /// Puts the functions of those batches back in their places.
    #[doc(hidden)]
    fn return_batches(&mut self, _batches: Vec<Self>) {}
}

/// Why a snapshot cannot be read, or breaks a rule of its language.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Invalid {
    pub message: String,
    pub loc: Loc,
}

impl Invalid {
    pub fn new(loc: Loc, message: impl Into<String>) -> Invalid {
        Invalid { message: message.into(), loc }
    }
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Invalid {}
