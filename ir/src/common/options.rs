//! The choices that change what a pass produces.

/// What the user asked for. A snapshot's first line records it, so that compilation can resume.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The base name of the source file, for run-time errors.
    pub source: String,
    /// Run the optimisers.
    pub optimise: bool,
    /// Leave out the checks on array bounds and divisors.
    pub unchecked: bool,
    /// Reject a bare `byte` as a condition.
    pub strict_conditions: bool,
    /// Allocate only this many registers of each class.
    pub registers: Option<u8>,
    /// Run just these optimisers, in this order.
    pub passes: Option<Vec<String>>,
    /// Put line tables and frame information in the executable.
    pub debug: bool,
}
