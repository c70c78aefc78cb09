//! The sparse part of an array: a hash table from keys to values, with open addressing.
//!
//! A key is at least one, so zero marks a free slot. Keys are never removed.

use super::values::Element;
use crate::fault::Fault;
use crate::library::Library;
use crate::machine::Machine;

/// Offset of the number of slots, which is a power of two.
const SIZE: u64 = 0;
/// Offset of the number of keys.
const COUNT: u64 = 8;
/// Offset of the address of a list of the slots in use, by ascending key; or of zero, until one is
/// needed.
const ORDER: u64 = 16;
const SLOTS: u64 = 24;

/// The bytes of a slot, and where in them its value follows its key.
const SLOT: u64 = 16;
const VALUE: u64 = 8;

#[derive(Clone, Copy)]
pub(super) struct Table {
    /// Zero for a table with no slots.
    pub address: u64,
}

impl Table {
    /// A table with room for that many keys, and for half as many again.
    pub fn new<M: Machine>(library: &mut Library<M>, keys: u64) -> Result<Table, Fault> {
        if keys == 0 {
            return Ok(Table { address: 0 });
        }
        let size = (3 * keys).next_power_of_two();
        let table = library.allocate(SLOTS + SLOT * size)?;
        library.set(table, SIZE, size);
        Ok(Table { address: table })
    }

    pub fn size<M: Machine>(self, library: &mut Library<M>) -> u64 {
        if self.address == 0 { 0 } else { library.get(self.address, SIZE) }
    }

    pub fn count<M: Machine>(self, library: &mut Library<M>) -> u64 {
        if self.address == 0 { 0 } else { library.get(self.address, COUNT) }
    }

    pub fn get<M: Machine>(self, library: &mut Library<M>, key: u64) -> Option<u64> {
        let slot = self.slot_for(library, key)?;
        if library.get(slot, 0) == key { Some(library.get(slot, VALUE)) } else { None }
    }

    /// Tells whether there was room. Half of the slots stay free, which keeps searches short.
    pub fn put<M: Machine>(self, library: &mut Library<M>, key: u64, value: u64) -> bool {
        let Some(slot) = self.slot_for(library, key) else { return false };
        if library.get(slot, 0) != key {
            let count = self.count(library);
            if count >= self.size(library) / 2 {
                return false;
            }
            library.set(self.address, COUNT, count + 1);
            library.set(self.address, ORDER, 0);
            library.set(slot, 0, key);
        }
        library.set(slot, VALUE, value);
        true
    }

    /// The key and the value in the slot of that number, unless it is free.
    pub fn entry<M: Machine>(self, library: &mut Library<M>, index: u64) -> Option<Element> {
        let element = contents(library, self.slot(index));
        if element.key == 0 { None } else { Some(element) }
    }

    /// The key that has `rank` keys below it, if there are so many, and its value.
    pub fn ranked<M: Machine>(
        self,
        library: &mut Library<M>,
        rank: u64,
    ) -> Result<Option<Element>, Fault> {
        if rank >= self.count(library) {
            return Ok(None);
        }
        let order = match library.get(self.address, ORDER) {
            0 => self.sort(library)?,
            order => order,
        };
        let slot = library.get(order, rank.wrapping_mul(8));
        Ok(Some(contents(library, slot)))
    }

    /// The slot that has the key, or else the free one where it would go.
    fn slot_for<M: Machine>(self, library: &mut Library<M>, key: u64) -> Option<u64> {
        let size = self.size(library);
        let start = scatter(key);
        let mut slots = (0..size).map(|step| self.slot(start.wrapping_add(step) & (size - 1)));
        slots.find(|&slot| [key, 0].contains(&library.get(slot, 0)))
    }

    fn slot(self, index: u64) -> u64 {
        self.address.wrapping_add(SLOTS).wrapping_add(index.wrapping_mul(SLOT))
    }

    /// Makes the list of slots by ascending key. Heapsort needs neither recursion nor more memory.
    fn sort<M: Machine>(self, library: &mut Library<M>) -> Result<u64, Fault> {
        let room = self.count(library).saturating_mul(8);
        let order = library.allocate_bytes(room)?;
        let mut count = 0;
        for index in 0..self.size(library) {
            if self.entry(library, index).is_some() {
                library.set(order, 8 * count, self.slot(index));
                count += 1;
            }
        }
        for root in (0..count / 2).rev() {
            let slot = library.get(order, 8 * root);
            sink(library, order, slot, root, count);
        }
        for last in (1..count).rev() {
            let highest = library.get(order, 0);
            let slot = library.get(order, 8 * last);
            library.set(order, 8 * last, highest);
            sink(library, order, slot, 0, last);
        }
        library.set(self.address, ORDER, order);
        Ok(order)
    }
}

fn contents<M: Machine>(library: &mut Library<M>, slot: u64) -> Element {
    Element { key: library.get(slot, 0), value: library.get(slot, VALUE) }
}

/// Puts the slot at `place` in a heap of `count` slots, or as far below as its key belongs.
fn sink<M: Machine>(library: &mut Library<M>, heap: u64, slot: u64, mut place: u64, count: u64) {
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    struct Child {
        key: u64,
        slot: u64,
        place: u64,
    }

    let key = library.get(slot, 0);
    loop {
        let children = (2 * place + 1..count.min(2 * place + 3)).map(|place| {
            let slot = library.get(heap, 8 * place);
            Child { key: library.get(slot, 0), slot, place }
        });
        match children.max() {
            Some(child) if child.key > key => {
                library.set(heap, 8 * place, child.slot);
                place = child.place;
            }
            _ => break,
        }
    }
    library.set(heap, 8 * place, slot);
}

/// Lets every bit of the key bear on the low bits, so that keys in a pattern do not crowd together.
fn scatter(key: u64) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let once = (key ^ key >> 32).wrapping_mul(ODD);
    let twice = (once ^ once >> 32).wrapping_mul(ODD);
    twice ^ twice >> 32
}
