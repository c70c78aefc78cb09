//! The routines themselves, a file per topic. This one has their shared state, and how a program ends.

mod input;
mod output;
mod strings;

use core::fmt::{self, Write};

use crate::fault::{Fault, Stop};
use crate::machine::Machine;

/// The run-time library of one running program.
pub struct Library<M> {
    pub machine: M,
    input: input::Buffer,
    output: output::Buffer,
}

impl<M: Machine> Library<M> {
    pub const fn new(machine: M) -> Self {
        Library { machine, input: input::Buffer::EMPTY, output: output::Buffer::EMPTY }
    }

    /// Stops the program with the fault of that number.
    pub fn fail(&mut self, fault: i32) -> Result<(), Fault> {
        Err(Fault::ALL.get(fault as usize).copied().unwrap_or(Fault::InvalidAccess))
    }

    /// Ends the program. The system keeps only the low eight bits of a status.
    pub fn exit(&mut self, status: i32) -> Result<(), Stop> {
        Err(Stop::Exit(status as u8))
    }

    /// Sets `size` bytes to zero.
    pub fn clear(&mut self, address: u64, size: i64) {
        self.machine.clear(address, size as u64);
    }

    /// Writes out what is still buffered, reports a fault, and gives the exit status.
    /// `line` is where the program stopped, or zero if that is not known.
    pub fn finish(&mut self, stop: Stop, source: &str, line: u32) -> u8 {
        self.flush();
        let fault = match stop {
            Stop::Exit(status) => return status,
            Stop::Fault(fault) => fault.message(),
        };
        let mut errors = Errors(&mut self.machine);
        let _always_ok = match line {
            0 => writeln!(errors, "{source}: {fault}"),
            _ => writeln!(errors, "{source}:{line}: {fault}"),
        };
        1
    }
}

struct Errors<'a, M>(&'a mut M);

impl<M: Machine> Write for Errors<'_, M> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.write_error(text.as_bytes());
        Ok(())
    }
}
