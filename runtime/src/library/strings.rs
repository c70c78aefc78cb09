//! Strings as in C: bytes up to a zero. Each comes with the capacity of its array, which no routine
//! passes.

use super::Library;
use crate::fault::Fault;
use crate::machine::Machine;

impl<M: Machine> Library<M> {
    /// The number of bytes before the first zero.
    pub fn string_length(&mut self, string: u64, capacity: i32) -> Result<i32, Fault> {
        let length = self.machine.find_zero(string, capacity.max(0) as u64);
        length.map(|length| length as i32).ok_or(Fault::UnterminatedString)
    }

    /// The difference between the first bytes that differ, or zero.
    pub fn string_compare(
        &mut self,
        left: u64,
        left_capacity: i32,
        right: u64,
        right_capacity: i32,
    ) -> Result<i32, Fault> {
        for index in 0..left_capacity.min(right_capacity) {
            let left = self.byte_at(left, index);
            let right = self.byte_at(right, index);
            if left != right || left == 0 {
                return Ok(i32::from(left) - i32::from(right));
            }
        }
        Err(Fault::UnterminatedString)
    }

    /// Copies the source, with its zero, to the start of the target.
    pub fn string_copy(
        &mut self,
        target: u64,
        target_capacity: i32,
        source: u64,
        source_capacity: i32,
    ) -> Result<(), Fault> {
        // The length is taken first, so that appending a string to itself comes to an end.
        let length = self.string_length(source, source_capacity)?;
        if length >= target_capacity {
            return Err(Fault::StringTooLong);
        }
        self.machine.copy(target, source, length as u64);
        self.machine.store_byte(target.wrapping_add(length as u64), 0);
        Ok(())
    }

    /// Copies the source to where the target's string ends.
    pub fn string_append(
        &mut self,
        target: u64,
        target_capacity: i32,
        source: u64,
        source_capacity: i32,
    ) -> Result<(), Fault> {
        let used = self.string_length(target, target_capacity)?;
        let end = target.wrapping_add(used as u64);
        self.string_copy(end, target_capacity - used, source, source_capacity)
    }

    fn byte_at(&mut self, string: u64, index: i32) -> u8 {
        self.machine.load_byte(string.wrapping_add(index as u64))
    }
}
