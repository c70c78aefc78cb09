//! Writing bytes, numbers and strings to standard output.

use core::fmt;

use super::Library;
use crate::fault::Fault;
use crate::machine::Machine;

impl<M: Machine> Library<M> {
    /// Writes one raw byte.
    pub fn write_byte(&mut self, byte: u8) {
        self.output.push(byte, &mut self.machine);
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

    /// Lets `write!(library, ...)` add to the output. It cannot fail, so there is no result to
    /// check.
    pub fn write_fmt(&mut self, text: fmt::Arguments) {
        let _always_ok = fmt::write(self, text);
    }

    /// Hands everything written so far to the machine.
    pub fn flush(&mut self) {
        self.output.flush(&mut self.machine);
    }
}

impl<M: Machine> fmt::Write for Library<M> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            self.write_byte(byte);
        }
        Ok(())
    }
}
