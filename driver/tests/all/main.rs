//! Tests of the whole compiler, through its library and its command line. One binary links faster than many.

mod diagnostics;
mod examples;
mod notes;
mod snapshots;
mod support;
