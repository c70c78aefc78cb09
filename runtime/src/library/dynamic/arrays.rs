//! Arrays that map any positive integers to values, in two parts, as Lua's tables do.
//!
//! The keys from 1 to the capacity have a place each in a plain vector, which compiled code indexes
//! by itself. Higher keys go in a hash table. Whenever the table fills up, the vector grows to the
//! largest size at which it would be over a third full, and takes over the keys that it now
//! reaches. So a dense array ends up in the vector in whatever order it is filled, and a sparse one
//! takes memory only for the keys that it has.

use super::layout::*;
use super::table::Table;
use super::values::{Element, Value};
use crate::fault::Fault;
use crate::library::Library;
use crate::machine::Machine;

/// The operands of `array[key]`, checked and without their tags.
struct Subscript {
    array: u64,
    key: u64,
}

impl<M: Machine> Library<M> {
    /// An array with the keys from 1 to `length`, whose values the caller then stores in its first
    /// vector.
    pub fn dynamic_array(&mut self, length: u64) -> Result<u64, Fault> {
        let array = self.allocate(length.saturating_mul(8).saturating_add(FIRST_VECTOR))?;
        self.set(array, CAPACITY, 2 * length);
        self.set(array, VECTOR, array + FIRST_VECTOR);
        Ok(array | ARRAY_TAG)
    }

    /// The value at a key, which the array must have.
    pub fn dynamic_index(&mut self, array: u64, key: u64) -> Result<u64, Fault> {
        let Subscript { array, key } = self.subscript(array, key)?;
        let found = if key <= self.capacity(array) {
            self.in_vector(array, key)
        } else {
            self.table(array).get(self, key)
        };
        found.ok_or_else(|| {
            self.explain(Fault::NoElement, format_args!("the array has no key {key}"))
        })
    }

    /// Sets the value at a key, which the array gains if need be.
    pub fn dynamic_store(&mut self, array: u64, key: u64, value: u64) -> Result<(), Fault> {
        let Subscript { array, key } = self.subscript(array, key)?;
        self.put(array, key, value)
    }

    /// A copy of the values of an array or a tuple, in order, after a word that counts them.
    pub fn dynamic_elements(&mut self, collection: u64) -> Result<u64, Fault> {
        let collection = self.decode(collection);
        let at_most = match collection {
            Value::Array(array) => {
                self.capacity(array).saturating_add(self.table(array).count(self))
            }
            Value::Tuple(tuple) => self.count(tuple),
            found => {
                return Err(
                    self.wrong_type("a loop over elements takes an array or a tuple", found)
                );
            }
        };
        let copy = self.allocate(at_most.saturating_mul(8).saturating_add(8))?;
        let mut place = 0;
        let mut count = 0;
        while let Some(Element { value, .. }) = self.next_element(collection, &mut place)? {
            count += 1;
            self.set(copy, 8 * count, value);
        }
        self.set(copy, 0, count);
        Ok(copy)
    }

    /// One step through a collection, from a `place` that starts at zero: an array's next key or a
    /// tuple's next name, and its value.
    #[inline]
    pub(super) fn next_element(
        &mut self,
        of: Value,
        place: &mut u64,
    ) -> Result<Option<Element>, Fault> {
        loop {
            let index = *place;
            *place += 1;
            match of {
                _ if self.machine.is_in_trouble() => return Ok(None),
                Value::Tuple(tuple) if index < self.count(tuple) => {
                    return Ok(Some(self.tuple_element(tuple, index)));
                }
                Value::Array(array) => match index.checked_sub(self.capacity(array)) {
                    Some(rank) => return self.table(array).ranked(self, rank),
                    None if let Some(value) = self.in_vector(array, *place) => {
                        return Ok(Some(Element { key: *place, value }));
                    }
                    None => {}
                },
                _ => return Ok(None),
            }
        }
    }

    /// The right array's keys are shifted, so that its lowest comes just after the left one's
    /// highest.
    pub(super) fn join_arrays(&mut self, left: u64, right: u64) -> Result<u64, Fault> {
        let kept = self.highest_in_vector(left);
        let table = self.table(left);
        let last = table.count(self).wrapping_sub(1);
        let highest = table.ranked(self, last)?.map_or(kept, |element| element.key);
        let shift = match self.next_element(Value::Array(right), &mut 0)? {
            Some(lowest) if highest > 0 => highest.wrapping_sub(lowest.key).wrapping_add(1),
            _ => 0,
        };
        let added = self.highest_in_vector(right);
        let capacity = if added > 0 && highest == kept { added.wrapping_add(shift) } else { kept };

        let joined = self.dynamic_array(capacity)? - ARRAY_TAG;
        self.fill_vector(joined + FIRST_VECTOR, capacity, left, kept);
        self.put_all(joined, left, kept, 0)?;
        self.put_all(joined, right, 0, shift)?;
        Ok(joined | ARRAY_TAG)
    }

    /// Adds the source's elements from `place` on, with their keys shifted.
    fn put_all(
        &mut self,
        target: u64,
        source: u64,
        mut place: u64,
        shift: u64,
    ) -> Result<(), Fault> {
        while let Some(element) = self.next_element(Value::Array(source), &mut place)? {
            let key = (element.key as i64).checked_add(shift as i64).ok_or(Fault::Overflow)?;
            self.put(target, key as u64, element.value)?;
        }
        Ok(())
    }

    fn subscript(&mut self, array: u64, key: u64) -> Result<Subscript, Fault> {
        match (self.decode(array), self.decode(key)) {
            (Value::Array(array), Value::Integer(key @ 1..)) => {
                Ok(Subscript { array, key: key as u64 })
            }
            (Value::Array(_), Value::Integer(key)) => Err(self.explain(
                Fault::NoElement,
                format_args!("an array's keys start at 1, but found {key}"),
            )),
            (Value::Array(_), found) => Err(self.wrong_type("an array's keys are integers", found)),
            (found, _) => Err(self.wrong_type("only an array can be indexed", found)),
        }
    }

    #[inline]
    fn put(&mut self, array: u64, key: u64, value: u64) -> Result<(), Fault> {
        if !self.try_put(array, key, value) {
            self.grow_array(array, key)?;
            self.try_put(array, key, value);
        }
        Ok(())
    }

    /// Tells whether there was room.
    #[inline]
    fn try_put(&mut self, array: u64, key: u64, value: u64) -> bool {
        if key > self.capacity(array) {
            return self.table(array).put(self, key, value);
        }
        let place = self.place(array, key);
        self.machine.store_word(place, value);
        true
    }

    /// Shares the keys out anew between vector and table, leaving room for the new one.
    fn grow_array(&mut self, array: u64, new_key: u64) -> Result<(), Fault> {
        let old_capacity = self.capacity(array);
        let old_table = self.table(array);
        // How many of the keys past the vector are at most 2^n, and more than half of that.
        let mut keys = [0; 65];
        let mut tally = |key: u64| keys[(64 - key.wrapping_sub(1).leading_zeros()) as usize] += 1;
        tally(new_key);
        for index in 0..old_table.size(self) {
            if let Some(element) = old_table.entry(self, index) {
                tally(element.key);
            }
        }

        let held =
            (1..=old_capacity).filter(|&key| self.in_vector(array, key).is_some()).count() as u64;
        let mut capacity = old_capacity;
        let mut moving = 0;
        let mut reached = 0;
        for (exponent, count) in keys.into_iter().enumerate().take(62) {
            reached += count;
            if reached > 0 && 3 * (held + reached + 1) > 1 << exponent {
                capacity = 1 << exponent;
                moving = reached;
            }
        }
        if capacity > old_capacity {
            let vector = self.allocate(8 * capacity)?;
            self.fill_vector(vector, capacity, array, old_capacity);
            self.set(array, CAPACITY, 2 * capacity);
            self.set(array, VECTOR, vector);
        }
        let table = Table::new(self, keys.iter().sum::<u64>() - moving)?;
        self.set(array, TABLE, table.address);
        for index in 0..old_table.size(self) {
            if let Some(Element { key, value }) = old_table.entry(self, index) {
                self.try_put(array, key, value);
            }
        }
        Ok(())
    }

    /// Copies the first places of an array's vector into a new one, and marks the rest as missing.
    fn fill_vector(&mut self, vector: u64, capacity: u64, array: u64, copied: u64) {
        let source = self.get(array, VECTOR);
        self.machine.copy(vector, source, copied.wrapping_mul(8));
        for index in copied..capacity {
            self.set(vector, 8 * index, MISSING);
        }
    }

    /// Zero if the vector is empty.
    fn highest_in_vector(&mut self, array: u64) -> u64 {
        (1..=self.capacity(array)).rfind(|&key| self.in_vector(array, key).is_some()).unwrap_or(0)
    }

    fn in_vector(&mut self, array: u64, key: u64) -> Option<u64> {
        let place = self.place(array, key);
        match self.machine.load_word(place) {
            MISSING => None,
            value => Some(value),
        }
    }

    /// The address in the vector for a key within the capacity.
    fn place(&mut self, array: u64, key: u64) -> u64 {
        self.get(array, VECTOR).wrapping_add(key.wrapping_sub(1).wrapping_mul(8))
    }

    fn capacity(&mut self, array: u64) -> u64 {
        self.get(array, CAPACITY) / 2
    }

    fn table(&mut self, array: u64) -> Table {
        Table { address: self.get(array, TABLE) }
    }
}
