//! Running a program without compiling it further.

mod outcome;

pub use outcome::{Crash, Ending, Outcome, Run, Stats};
