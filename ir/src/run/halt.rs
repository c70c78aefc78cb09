//! Why an operation does not go on to the next.

use dana_runtime::{Fault, Stop, Switch};

/// The reason is boxed, to keep the common case small.
pub type Step<T = ()> = Result<T, Box<Halt>>;

pub enum Halt {
    /// The program ends as the executable would. With no line, it is that of the operation.
    Stopped {
        stop: Stop,
        line: Option<u32>,
    },
    Crashed(String),
    OutOfSteps,
    /// It is another thread's turn.
    Switch(Switch),
}

#[cold]
pub fn crash(message: impl Into<String>) -> Box<Halt> {
    Box::new(Halt::Crashed(message.into()))
}

/// A run-time error that the program checks for.
#[cold]
pub fn fail(fault: Fault) -> Box<Halt> {
    Box::new(Halt::Stopped { stop: fault.into(), line: None })
}

/// A run-time error that natively arrives as a signal, and so has no line.
#[cold]
pub fn signal(fault: Fault) -> Box<Halt> {
    Box::new(Halt::Stopped { stop: fault.into(), line: Some(0) })
}
