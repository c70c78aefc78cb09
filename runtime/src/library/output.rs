//! Buffered output. On a terminal, the buffer holds no more than a line.

use core::fmt;

use super::Library;
use crate::fault::Fault;
use crate::machine::Machine;

pub(super) struct Buffer {
    bytes: [u8; 1 << 14],
    used: usize,
    /// Set at the end of the first line, so that a file or a pipe is asked about only once.
    is_unwatched: bool,
}

impl Buffer {
    pub(super) const EMPTY: Buffer = Buffer { bytes: [0; _], used: 0, is_unwatched: false };
}

impl<M: Machine> Library<M> {
    /// Writes one raw byte.
    pub fn write_byte(&mut self, byte: u8) {
        if self.output.used >= self.output.bytes.len() {
            self.flush();
        }
        self.output.bytes[self.output.used] = byte;
        self.output.used += 1;
        if !self.output.is_unwatched && byte == b'\n' {
            self.show_line();
        }
    }

    #[cold]
    #[inline(never)]
    fn show_line(&mut self) {
        if self.machine.writes_to_terminal() {
            self.flush();
        } else {
            self.output.is_unwatched = true;
        }
    }

    /// Writes a number in decimal.
    pub fn write_int(&mut self, value: i64) {
        if value < 0 {
            self.write_byte(b'-');
        }
        self.write_unsigned(value.unsigned_abs());
    }

    /// Writes a number in decimal, taking its top bit for a digit and not a sign.
    pub fn write_unsigned(&mut self, value: u64) {
        if value >= 10 {
            self.write_unsigned(value / 10);
        }
        self.write_byte(b'0' + (value % 10) as u8);
    }

    /// Writes a number with six decimals, as C's `%f` does; but a NaN never has a sign.
    pub fn write_fixed(&mut self, value: f64) {
        if value.is_nan() { write!(self, "nan") } else { write!(self, "{value:.6}") }
    }

    /// Writes the bytes before the first zero, in an array of `capacity` bytes.
    pub fn write_string(&mut self, string: u64, capacity: i32) -> Result<(), Fault> {
        for offset in 0..self.string_length(string, capacity)? as u64 {
            let byte = self.machine.load_byte(string.wrapping_add(offset));
            self.write_byte(byte);
        }
        Ok(())
    }

    /// Lets `write!(library, ...)` add to the output. It cannot fail, so there is no result to check.
    pub fn write_fmt(&mut self, text: fmt::Arguments) {
        let _always_ok = fmt::write(self, text);
    }

    /// Hands everything written so far to the machine.
    pub fn flush(&mut self) {
        let used = core::mem::take(&mut self.output.used);
        if used > 0 {
            self.machine.write_output(&self.output.bytes[..used]);
        }
    }
}

impl<M: Machine> fmt::Write for Library<M> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.bytes().for_each(|byte| self.write_byte(byte));
        Ok(())
    }
}
