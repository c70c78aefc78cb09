//! Input and output a code point at a time, as UTF-8.

use super::Library;
use crate::fault::Fault;
use crate::machine::Machine;

impl<M: Machine> Library<M> {
    /// Writes the character with that code, if there is one.
    pub fn write_code_point(&mut self, code: i32) -> Result<(), Fault> {
        self.write_character(char::from_u32(code as u32).ok_or(Fault::NoCharacter)?);
        Ok(())
    }

    pub(super) fn write_character(&mut self, character: char) {
        for byte in character.encode_utf8(&mut [0; 4]).bytes() {
            self.write_byte(byte);
        }
    }

    pub(super) fn is_input_over(&mut self) -> bool {
        self.peek(0).is_none()
    }

    /// The next character of this line of input. At its end, consumes the LF or CRLF and gives
    /// `None`. Bytes that are not UTF-8 give U+FFFD.
    pub(super) fn read_in_line(&mut self) -> Option<char> {
        if let Some(length) = self.line_end_at(0) {
            self.input.consume(length);
            return None;
        }
        Some(decode(self.read_byte(), |is_wanted| self.take_if(is_wanted)))
    }

    /// Reads lines until one holds just a 32-bit number, with or without a sign and blanks around
    /// it.
    pub fn read_int_line(&mut self) -> Result<i32, Fault> {
        while !self.is_input_over() {
            let is_blank = |byte| matches!(byte, b' ' | b'\t' | 0x0b..=b'\r');
            while self.take_if(is_blank).is_some() {}
            let number = self.take_number().and_then(|number| i32::try_from(number).ok());
            while self.take_if(is_blank).is_some() {}
            let mut is_alone = true;
            while self.read_in_line().is_some() {
                is_alone = false;
            }
            if is_alone && let Some(number) = number {
                return Ok(number);
            }
        }
        Err(Fault::NoNumber)
    }
}

/// The character that starts with this byte, or U+FFFD. `take_if` gives the next byte if it passes
/// a test.
pub(super) fn decode(first: u8, mut take_if: impl FnMut(fn(u8) -> bool) -> Option<u8>) -> char {
    if first.is_ascii() {
        return first.into();
    }
    let mut bytes = [first, 0, 0, 0];
    let length = (first.leading_ones() as usize).min(4);
    for byte in &mut bytes[1..length] {
        *byte = take_if(|byte| matches!(byte, 0x80..=0xbf)).unwrap_or(0);
    }
    let decoded = str::from_utf8(&bytes[..length]).ok().and_then(|text| text.chars().next());
    decoded.unwrap_or(char::REPLACEMENT_CHARACTER)
}
