//! The routines themselves, a file per topic. This one has their shared state, and how a program ends.

pub mod arrays;
pub mod dynamic;
mod heap;
mod input;
pub mod lists;
mod maths;
mod output;
mod short_text;
pub mod streams;
mod strings;
mod text;
pub mod threads;
mod unicode;
mod wide;

use core::fmt::{self, Write};

use self::short_text::ShortText;
use self::threads::Scheduler;
use crate::fault::{Fault, Stop};
use crate::heap::Heap;
use crate::machine::Machine;

/// The run-time library of one running program.
pub struct Library<M> {
    pub machine: M,
    /// Addresses that the library itself keeps between calls. The collector spares their objects.
    pub roots: [u64; 8],
    heap: Heap,
    scheduler: Scheduler,
    input: input::Buffer,
    output: output::Buffer,
    /// For each standard stream, whether the program has closed it.
    is_closed: [bool; 3],
    /// What to say in place of the message of the fault that is stopping the program.
    explanation: Option<ShortText>,
}

impl<M: Machine> Library<M> {
    pub const fn new(machine: M) -> Self {
        Library {
            machine,
            roots: [0; _],
            heap: Heap::EMPTY,
            scheduler: Scheduler::IDLE,
            input: input::Buffer::EMPTY,
            output: output::Buffer::EMPTY,
            is_closed: [false; _],
            explanation: None,
        }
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

    /// Copies `size` bytes. The two places may overlap.
    pub fn copy(&mut self, target: u64, source: u64, size: i64) {
        self.machine.copy(target, source, size as u64);
    }

    /// For a routine that knows more about a fault than its fixed message says.
    #[cold]
    fn explain(&mut self, fault: Fault, message: fmt::Arguments) -> Fault {
        self.explanation = Some(ShortText::of(message));
        fault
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
        let _always_ok = Errors(&mut self.machine).write_fmt(text);
    }
}

struct Errors<'a, M>(&'a mut M);

impl<M: Machine> Write for Errors<'_, M> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.write_error(text.as_bytes());
        Ok(())
    }
}
