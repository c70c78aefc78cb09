//! How a program ends, and what is said if it ends in a fault.

use core::fmt::{self, Write};

use super::Library;
use super::short_text::ShortText;
use crate::fault::{Fault, Stop};
use crate::machine::Machine;

impl<M: Machine> Library<M> {
    /// Stops the program with the fault of that number.
    pub fn fail(&mut self, fault: i32) -> Result<(), Fault> {
        Err(Fault::ALL.get(fault as usize).copied().unwrap_or(Fault::InvalidAccess))
    }

    /// Ends the program. The system keeps only the low eight bits of a status.
    pub fn exit(&mut self, status: i32) -> Result<(), Stop> {
        Err(Stop::Exit(status as u8))
    }

    /// Writes out what is still buffered, reports a fault, and gives the exit status.
    /// `line` is where the program stopped, or zero if that is not known.
    pub fn finish(&mut self, stop: Stop, source: &str, line: u32) -> u8 {
        self.flush();
        let explanation = self.explanation.take();
        if self.machine.has_lost_output() {
            // What was lost had been waiting in the buffer, so no one line is to blame.
            self.write_error(format_args!("{source}: the output cannot be written\n"));
            return 1;
        }
        let fault = match stop {
            Stop::Exit(status) => return status,
            Stop::Fault(fault) => explanation.as_ref().map_or(fault.message(), ShortText::as_str),
        };
        match line {
            0 => self.write_error(format_args!("{source}: {fault}\n")),
            _ => self.write_error(format_args!("{source}:{line}: {fault}\n")),
        }
        1
    }

    /// Writes to standard error, after any output that is still buffered.
    pub fn write_error(&mut self, text: fmt::Arguments) {
        self.flush();
        let _always_ok = Errors { machine: &mut self.machine }.write_fmt(text);
    }
}

/// Lets `write!` reach standard error.
struct Errors<'a, M> {
    machine: &'a mut M,
}

impl<M: Machine> Write for Errors<'_, M> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.machine.write_error(text.as_bytes());
        Ok(())
    }
}
