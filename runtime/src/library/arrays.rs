//! Arrays on the heap, which start with their length. Compiled code indexes them by itself.

use self::layout::HEADER;
use super::Library;
use crate::fault::Fault;
use crate::machine::Machine;

/// An array is a 32-bit length, 32 spare bits, and then its items.
pub mod layout {
    /// The offset of the spare bits, which are zero in a new array.
    pub const SPARE: u64 = 4;
    /// The offset of the first item.
    pub const HEADER: u64 = 8;
}

impl<M: Machine> Library<M> {
    /// An array of zeros, with `size` bytes to an item.
    #[inline]
    pub fn array_new(&mut self, length: i32, size: i32, holds_addresses: u8) -> Result<u64, Fault> {
        let length = u32::try_from(length).map_err(|_| Fault::NegativeLength)?;
        let bytes = HEADER + u64::from(length) * u64::from(size as u32);
        let array =
            if holds_addresses != 0 { self.allocate(bytes)? } else { self.allocate_bytes(bytes)? };
        self.machine.store_u32(array, length);
        Ok(array)
    }

    /// A new array with the items from `first` up to just before `end`, as far as those exist.
    pub fn array_slice(
        &mut self,
        array: u64,
        first: i32,
        end: i64,
        size: i32,
        holds_addresses: u8,
    ) -> Result<u64, Fault> {
        let end = end.clamp(0, self.array_length(array) as i64) as u64;
        let first = (first.max(0) as u64).min(end);
        let slice = self.array_new((end - first) as i32, size, holds_addresses)?;
        let size = u64::from(size as u32);
        self.machine.copy(slice + HEADER, item(array, first, size), (end - first) * size);
        Ok(slice)
    }

    pub(super) fn array_length(&mut self, array: u64) -> u64 {
        self.machine.load_u32(array).into()
    }
}

/// The address of an item.
pub(super) fn item(array: u64, index: u64, size: u64) -> u64 {
    array.wrapping_add(HEADER).wrapping_add(index * size)
}
