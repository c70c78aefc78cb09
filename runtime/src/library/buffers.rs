//! The buffers of standard input and standard output, which save a system call for each byte.

use crate::machine::Machine;

const SIZE: usize = 1 << 14;

pub struct InputBuffer {
    bytes: [u8; SIZE],
    /// `bytes[start..end]` has come from the machine and has not been consumed.
    start: usize,
    end: usize,
    is_at_end: bool,
}

impl InputBuffer {
    pub const EMPTY: InputBuffer =
        InputBuffer { bytes: [0; _], start: 0, end: 0, is_at_end: false };

    /// The byte that many places ahead, if the input has one and the buffer can see so far.
    pub fn peek(
        &mut self,
        ahead: usize,
        output: &mut OutputBuffer,
        machine: &mut impl Machine,
    ) -> Option<u8> {
        while self.start + ahead >= self.end {
            if self.is_at_end || ahead >= SIZE {
                return None;
            }
            output.flush(machine); // A prompt must be seen before we wait for its answer.
            self.bytes.copy_within(self.start..self.end, 0);
            self.end -= self.start;
            self.start = 0;
            let count = machine.read(&mut self.bytes[self.end..]);
            self.end += count;
            self.is_at_end = count == 0;
        }
        Some(self.bytes[self.start + ahead])
    }

    /// Passes over bytes that have been peeked at.
    pub fn consume(&mut self, count: usize) {
        self.start += count;
    }
}

/// On a terminal, it holds no more than a line.
pub struct OutputBuffer {
    bytes: [u8; SIZE],
    used: usize,
    /// Set at the end of the first line, so that a file or a pipe is asked about only once.
    is_fully_buffered: bool,
}

impl OutputBuffer {
    pub const EMPTY: OutputBuffer =
        OutputBuffer { bytes: [0; _], used: 0, is_fully_buffered: false };

    pub fn push(&mut self, byte: u8, machine: &mut impl Machine) {
        if self.used >= SIZE {
            self.flush(machine);
        }
        self.bytes[self.used] = byte;
        self.used += 1;
        if !self.is_fully_buffered && byte == b'\n' {
            self.end_line(machine);
        }
    }

    #[cold]
    #[inline(never)]
    fn end_line(&mut self, machine: &mut impl Machine) {
        if machine.writes_to_terminal() {
            self.flush(machine);
        } else {
            self.is_fully_buffered = true;
        }
    }

    pub fn flush(&mut self, machine: &mut impl Machine) {
        let used = core::mem::take(&mut self.used);
        if used > 0 {
            machine.write_output(&self.bytes[..used]);
        }
    }
}
