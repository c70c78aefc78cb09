//! Wide strings: arrays of 32-bit code points, so that finding the nth takes no search.
//!
//! Programs never change one. While the library is building a string, though, it keeps in the
//! array's spare bits how many code points there is room for, and adds to it in place.

use core::fmt::{self, Write};

use super::Library;
use super::arrays::item;
use super::arrays::layout::SPARE;
use crate::fault::Fault;
use crate::machine::Machine;

const CODE: u64 = 4;

impl<M: Machine> Library<M> {
    /// One string followed by the other.
    pub fn wide_join(&mut self, left: u64, right: u64) -> Result<u64, Fault> {
        let first = self.array_length(left);
        let second = self.array_length(right);
        let joined = self.wide_new(first + second)?;
        self.machine.copy(item(joined, 0, CODE), item(left, 0, CODE), first * CODE);
        self.machine.copy(item(joined, first, CODE), item(right, 0, CODE), second * CODE);
        Ok(joined)
    }

    /// As `wide_join`, but this uses up the first string, which must be empty or a result of its
    /// own.
    pub fn wide_append(&mut self, string: u64, more: u64) -> Result<u64, Fault> {
        let count = self.array_length(more);
        if count == 0 {
            return Ok(string);
        }
        let Extended { string, old_end } = self.wide_extend(string, count)?;
        self.machine.copy(old_end, item(more, 0, CODE), count * CODE);
        Ok(string)
    }

    /// Negative, zero or positive as the first string comes before, with or after the second.
    pub fn wide_compare(&mut self, left: u64, right: u64) -> i32 {
        let left_length = self.array_length(left);
        let right_length = self.array_length(right);
        for index in 0..left_length.min(right_length) {
            let order = self.code(left, index).cmp(&self.code(right, index));
            if order.is_ne() {
                return order as i32;
            }
        }
        left_length.cmp(&right_length) as i32
    }

    /// Zero just if the strings have the same code points, or are both null.
    pub fn wide_differ(&mut self, left: u64, right: u64) -> i32 {
        if left == 0 || right == 0 {
            return (left != right).into();
        }
        let length = self.array_length(left);
        if length != self.array_length(right) {
            return 1;
        }
        // Two at a time, with no need to learn which string is the greater.
        let mut pair = |string, index| self.machine.load_word(item(string, index, 2 * CODE));
        if (0..length / 2).any(|index| pair(left, index) != pair(right, index)) {
            return 1;
        }
        (length % 2 == 1 && self.code(left, length - 1) != self.code(right, length - 1)).into()
    }

    pub fn wide_from_code(&mut self, code: i32) -> Result<u64, Fault> {
        let string = self.wide_with_room(1)?;
        self.wide_push(string, code as u32)
    }

    /// A number in decimal.
    pub fn wide_from_int(&mut self, value: i64) -> Result<u64, Fault> {
        let mut rest = value.unsigned_abs();
        let length = u64::from(value < 0) + u64::from(rest.checked_ilog10().unwrap_or(0)) + 1;
        let string = self.wide_new(length)?;
        for at in (0..length).rev() {
            let code = if at == 0 && value < 0 { b'-' } else { b'0' + (rest % 10) as u8 };
            self.machine.store_u32(item(string, at, CODE), code.into());
            rest /= 10;
        }
        Ok(string)
    }

    /// The fewest digits that read back as the same number, always with a point and never with an
    /// exponent.
    pub fn wide_from_real(&mut self, value: f64) -> Result<u64, Fault> {
        let mut builder =
            Builder { string: self.wide_with_room(20)?, library: self, has_point: false };
        let written = match value {
            f64::INFINITY => builder.write_str("Infinity"),
            f64::NEG_INFINITY => builder.write_str("-Infinity"),
            _ if value.is_nan() => builder.write_str("NaN"),
            _ => write!(builder, "{value}")
                .and_then(|()| builder.write_str(if builder.has_point { "" } else { ".0" })),
        };
        written.map(|()| builder.string).map_err(|_| Fault::OutOfMemory)
    }

    /// The pattern, with the next of an array of strings for each `%s`, and `%` for each `%%`.
    pub fn wide_format(&mut self, pattern: u64, strings: u64) -> Result<u64, Fault> {
        let length = self.array_length(pattern);
        let given = self.array_length(strings);
        let mut result = self.wide_with_room(length)?;
        let mut used = 0;
        let mut indices = 0..length;
        while let Some(index) = indices.next() {
            let character = self.character(pattern, index);
            if character != '%' {
                result = self.wide_push(result, character.into())?;
                continue;
            }
            match indices.next().map(|index| self.character(pattern, index)) {
                Some('%') => result = self.wide_push(result, '%'.into())?,
                Some('s') => {
                    if used < given {
                        let next = self.machine.load_word(item(strings, used, 8));
                        result = self.wide_append(result, next)?;
                    }
                    used += 1;
                }
                _ => return Err(Fault::BadPattern),
            }
        }
        if used == given { Ok(result) } else { Err(Fault::PatternCount) }
    }

    #[inline]
    fn wide_new(&mut self, length: u64) -> Result<u64, Fault> {
        self.array_new(length.try_into().map_err(|_| Fault::OutOfMemory)?, CODE as i32, 0)
    }

    /// An empty string that can grow this long where it is.
    pub(super) fn wide_with_room(&mut self, room: u64) -> Result<u64, Fault> {
        let string = self.wide_new(room)?;
        self.machine.store_u32(string, 0);
        self.machine.store_u32(string + SPARE, room as u32);
        Ok(string)
    }

    pub(super) fn wide_push(&mut self, string: u64, code: u32) -> Result<u64, Fault> {
        let Extended { string, old_end } = self.wide_extend(string, 1)?;
        self.machine.store_u32(old_end, code);
        Ok(string)
    }

    /// Makes the string longer, moving it to twice the room if need be.
    fn wide_extend(&mut self, mut string: u64, count: u64) -> Result<Extended, Fault> {
        let length = self.array_length(string);
        if length + count > self.machine.load_u32(string.wrapping_add(SPARE)).into() {
            let moved = self.wide_with_room((length + count).max(2 * length))?;
            self.machine.copy(item(moved, 0, CODE), item(string, 0, CODE), length * CODE);
            string = moved;
        }
        self.machine.store_u32(string, (length + count) as u32);
        Ok(Extended { string, old_end: item(string, length, CODE) })
    }

    pub(super) fn character(&mut self, string: u64, index: u64) -> char {
        char::from_u32(self.code(string, index)).unwrap_or(char::REPLACEMENT_CHARACTER)
    }

    fn code(&mut self, string: u64, index: u64) -> u32 {
        self.machine.load_u32(item(string, index, CODE))
    }
}

struct Extended {
    /// It may have moved.
    string: u64,
    /// Where the new code points go.
    old_end: u64,
}

/// Lets `write!` add to a string. It fails only for want of memory.
struct Builder<'a, M> {
    library: &'a mut Library<M>,
    string: u64,
    has_point: bool,
}

impl<M: Machine> Write for Builder<'_, M> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            self.string =
                self.library.wide_push(self.string, character.into()).map_err(|_| fmt::Error)?;
            self.has_point |= character == '.';
        }
        Ok(())
    }
}
