//! Text that never changes: the address of a 64-bit length, which that many bytes follow.
//!
//! Nothing here cares where a text lies, so a literal can be a global.

use super::Library;
use crate::fault::Fault;
use crate::machine::Machine;

/// The bytes before the first of the text's own.
pub(super) const HEADER: u64 = 8;

impl<M: Machine> Library<M> {
    /// One text followed by the other.
    pub fn text_join(&mut self, left: u64, right: u64) -> Result<u64, Fault> {
        let left_length = self.machine.load_word(left);
        let right_length = self.machine.load_word(right);
        if left_length == 0 || right_length == 0 {
            return Ok(if left_length == 0 { right } else { left });
        }
        let joined = self.allocate_text(left_length.saturating_add(right_length))?;
        self.machine.copy(joined + HEADER, left.wrapping_add(HEADER), left_length);
        self.machine.copy(joined + HEADER + left_length, right.wrapping_add(HEADER), right_length);
        Ok(joined)
    }

    /// One if the two have the same bytes, and zero if not.
    pub fn text_equal(&mut self, left: u64, right: u64) -> u8 {
        let length = self.machine.load_word(left);
        let is_equal = length == self.machine.load_word(right)
            && (0..length).all(|index| {
                self.text_byte(left, index) == self.text_byte(right, index)
                    && !self.machine.is_in_trouble()
            });
        is_equal.into()
    }

    pub fn write_text(&mut self, text: u64) {
        for index in 0..self.machine.load_word(text) {
            let byte = self.text_byte(text, index);
            if self.machine.is_in_trouble() {
                break;
            }
            self.write_byte(byte);
        }
    }

    /// A text of that many zeros, for the caller to fill in.
    pub(super) fn allocate_text(&mut self, length: u64) -> Result<u64, Fault> {
        let text = self.allocate_bytes(length.saturating_add(HEADER))?;
        self.machine.store_word(text, length);
        Ok(text)
    }

    pub(super) fn text_byte(&mut self, text: u64, index: u64) -> u8 {
        self.machine.load_byte(text.wrapping_add(HEADER).wrapping_add(index))
    }
}
