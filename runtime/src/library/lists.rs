//! Lists of 32-bit numbers that can grow, known by their handles: 0, 1, 2 and so on.
//!
//! A list is a record of 16 bytes: the address of its items, its length, and how many items there
//! is room for. The records are themselves the items of one more such list, the *table*, whose own
//! record is a global of the program. A handle is an index into the table, so compiled code can
//! reach an item without calling the library.
//!
//! ```text
//! table: [items|2|4] -> [items|3|3] [items|0|0] [room] [room]
//!                          `-> 104 105 33
//! ```

use super::Library;
use crate::fault::Fault;
use crate::machine::Machine;

/// The layout of a list's record, which compiled code relies on.
pub mod record {
    pub const ITEMS: u64 = 0;
    pub const LENGTH: u64 = 8;
    pub const ROOM: u64 = 12;
    pub const SIZE: u64 = 16;
}

/// The bytes in a number.
const ITEM: u64 = 4;

impl<M: Machine> Library<M> {
    /// The handle of a new list of zeros.
    pub fn list_new(&mut self, table: u64, length: i32) -> Result<i32, Fault> {
        let length = u32::try_from(length).map_err(|_| Fault::NegativeLength)?;
        let items = if length == 0 { 0 } else { self.allocate_bytes(ITEM * u64::from(length))? };
        let handle = self.length_of(table);
        let list = self.push(table, record::SIZE)?;
        self.machine.store_word(list + record::ITEMS, items);
        self.machine.store_u32(list + record::LENGTH, length);
        self.machine.store_u32(list + record::ROOM, length);
        Ok(handle as i32)
    }

    /// The handle of a new list with a copy of those items.
    pub fn list_from(&mut self, table: u64, source: u64, length: i32) -> Result<i32, Fault> {
        let handle = self.list_new(table, length)?;
        if length > 0 {
            let list = self.list(table, handle)?;
            let items = self.item(list, 0, ITEM);
            self.machine.copy(items, source, ITEM * length as u64);
        }
        Ok(handle)
    }

    /// Adds a number at the end.
    pub fn list_add(&mut self, table: u64, handle: i32, value: i32) -> Result<(), Fault> {
        let list = self.list(table, handle)?;
        let place = self.push(list, ITEM)?;
        self.machine.store_u32(place, value as u32);
        Ok(())
    }

    /// Writes the characters whose codes are in the list; or nothing, if one code has no character.
    pub fn write_list(&mut self, table: u64, handle: i32) -> Result<(), Fault> {
        let list = self.list(table, handle)?;
        let length = self.length_of(list);
        for index in 0..length {
            self.character_at(list, index)?;
        }
        for index in 0..length {
            let character = self.character_at(list, index)?;
            self.write_character(character);
        }
        Ok(())
    }

    /// The handle of a new list with the code points of a line of input, without its ending.
    pub fn read_list(&mut self, table: u64) -> Result<i32, Fault> {
        let handle = self.list_new(table, 0)?;
        while let Some(character) = self.read_in_line() {
            self.list_add(table, handle, character as i32)?;
        }
        Ok(handle)
    }

    fn character_at(&mut self, list: u64, index: u32) -> Result<char, Fault> {
        let item = self.item(list, index, ITEM);
        match char::from_u32(self.machine.load_u32(item)) {
            Some(character) if !self.machine.is_in_trouble() => Ok(character),
            _ => Err(Fault::NoCharacter),
        }
    }

    /// The address of a list's record.
    fn list(&mut self, table: u64, handle: i32) -> Result<u64, Fault> {
        if handle as u32 >= self.length_of(table) {
            return Err(Fault::BadHandle);
        }
        Ok(self.item(table, handle as u32, record::SIZE))
    }

    fn length_of(&mut self, list: u64) -> u32 {
        self.machine.load_u32(list.wrapping_add(record::LENGTH))
    }

    fn item(&mut self, list: u64, index: u32, size: u64) -> u64 {
        let items = self.machine.load_word(list.wrapping_add(record::ITEMS));
        items.wrapping_add(size * u64::from(index))
    }

    /// Makes the list one item longer, and gives that item's address.
    #[inline]
    fn push(&mut self, list: u64, size: u64) -> Result<u64, Fault> {
        let length = self.length_of(list);
        if length >= self.machine.load_u32(list.wrapping_add(record::ROOM)) {
            self.grow(list, length, size)?;
        }
        self.machine.store_u32(list.wrapping_add(record::LENGTH), length + 1);
        Ok(self.item(list, length, size))
    }

    /// Doubles the room, so that each item is moved only once on average.
    #[cold]
    fn grow(&mut self, list: u64, length: u32, size: u64) -> Result<(), Fault> {
        let room =
            i32::try_from(2 * u64::from(length.max(2))).map_err(|_| Fault::OutOfMemory)? as u64;
        let holds_addresses = size == record::SIZE;
        let items = if holds_addresses {
            self.allocate(size * room)?
        } else {
            self.allocate_bytes(size * room)?
        };
        if length > 0 {
            let old = self.item(list, 0, size);
            self.machine.copy(items, old, size * u64::from(length));
        }
        self.machine.store_word(list.wrapping_add(record::ITEMS), items);
        self.machine.store_u32(list.wrapping_add(record::ROOM), room as u32);
        Ok(())
    }
}
