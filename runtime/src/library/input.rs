//! Reading bytes, numbers and lines from standard input.

use super::Library;
use crate::fault::Fault;
use crate::machine::Machine;

impl<M: Machine> Library<M> {
    /// Reads one raw byte, or gives zero at the end of the input.
    pub fn read_byte(&mut self) -> u8 {
        self.take_if(|_| true).unwrap_or(0)
    }

    /// Reads a number in `lowest..=highest`, after any white space. If only blanks follow it on
    /// its line, they go too, so that a string read next starts on a fresh line.
    pub fn read_int(&mut self, lowest: i32, highest: i32) -> Result<i32, Fault> {
        while self.take_if(|byte| matches!(byte, b' ' | b'\t'..=b'\r')).is_some() {}
        let number = self.take_number().ok_or(Fault::NoNumber)?;

        let mut blanks = 0;
        while matches!(self.peek(blanks), Some(b' ' | b'\t')) {
            blanks += 1;
        }
        if let Some(line_end) = self.line_end_at(blanks) {
            self.input.consume(blanks + line_end);
        }
        let value = i32::try_from(number);
        value.ok().filter(|value| (lowest..=highest).contains(value)).ok_or(Fault::NumberOutOfRange)
    }

    /// Reads at most `size - 1` bytes of a line into an array of `capacity` bytes, and adds a zero.
    /// The line's end is consumed if it comes next, and is not stored.
    pub fn read_string(&mut self, size: i32, target: u64, capacity: i32) -> Result<(), Fault> {
        for index in 0..size {
            if index >= capacity {
                return Err(Fault::StringTooLong);
            }
            let line_end = self.line_end_at(0);
            let is_done = line_end.is_some() || index == size - 1;
            let byte = if is_done { 0 } else { self.read_byte() };
            self.machine.store_byte(target.wrapping_add(index as u64), byte);
            if is_done {
                self.input.consume(line_end.unwrap_or(0));
                break;
            }
        }
        Ok(())
    }

    /// Consumes a sign and digits, if they come next. A huge number stays huge.
    pub(super) fn take_number(&mut self) -> Option<i64> {
        let sign = self.take_if(|byte| byte == b'+' || byte == b'-');
        let mut magnitude = None;
        while let Some(digit) = self.take_if(|byte| byte.is_ascii_digit()) {
            let so_far: i64 = magnitude.unwrap_or(0);
            magnitude = Some(so_far.saturating_mul(10).saturating_add(i64::from(digit - b'0')));
        }
        magnitude.map(|magnitude| if sign == Some(b'-') { -magnitude } else { magnitude })
    }

    /// If a line ends that many bytes ahead, the length of its ending: zero at the end of the
    /// input.
    pub(super) fn line_end_at(&mut self, ahead: usize) -> Option<usize> {
        match self.peek(ahead) {
            None => Some(0),
            Some(b'\n') => Some(1),
            Some(b'\r') if self.peek(ahead + 1) == Some(b'\n') => Some(2),
            Some(_) => None,
        }
    }

    pub(super) fn take_if(&mut self, is_wanted: impl Fn(u8) -> bool) -> Option<u8> {
        let byte = self.peek(0).filter(|&byte| is_wanted(byte))?;
        self.input.consume(1);
        Some(byte)
    }

    /// The byte that many places ahead, if the input has one and the buffer can see so far.
    pub(super) fn peek(&mut self, ahead: usize) -> Option<u8> {
        self.input.peek(ahead, &mut self.output, &mut self.machine)
    }
}
