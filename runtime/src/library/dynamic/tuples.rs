//! Tuples: a fixed row of values, some of which have names.

use super::layout::{BOX_TAG, Boxed, ELEMENT, ELEMENT_VALUE, PAYLOAD};
use super::values::{Element, Value};
use crate::fault::Fault;
use crate::library::Library;
use crate::machine::Machine;

impl<M: Machine> Library<M> {
    /// The address of the value of the element with that name.
    pub fn dynamic_field(&mut self, tuple: u64, name: u64) -> Result<u64, Fault> {
        let tuple = self.tuple(tuple)?;
        if let Some(element) = self.find_name(tuple, name) {
            return Ok(element.wrapping_add(ELEMENT_VALUE));
        }
        let name = self.excerpt(name);
        let message = format_args!("the tuple has no element named `{}`", name.as_str());
        Err(self.explain(Fault::NoElement, message))
    }

    /// The address of the value of the element at that position, counting from one.
    pub fn dynamic_position(&mut self, tuple: u64, position: i64) -> Result<u64, Fault> {
        let tuple = self.tuple(tuple)?;
        let count = self.count(tuple);
        if (1..=count).contains(&(position as u64)) {
            return Ok(element(tuple, position as u64 - 1).wrapping_add(ELEMENT_VALUE));
        }
        Err(self.explain(
            Fault::NoElement,
            format_args!("the tuple has no element {position}: it has {count}, counted from 1"),
        ))
    }

    /// A name that both tuples have stays with the left one's element.
    pub(super) fn join_tuples(&mut self, left: u64, right: u64) -> Result<u64, Fault> {
        let left_count = self.count(left);
        let right_count = self.count(right);
        let joined = self.allocate(PAYLOAD + ELEMENT * (left_count + right_count))?;
        self.set(joined, 0, Boxed::Tuple.header(left_count + right_count));
        self.machine.copy(element(joined, 0), element(left, 0), ELEMENT * left_count);
        self.machine.copy(element(joined, left_count), element(right, 0), ELEMENT * right_count);
        for index in 0..right_count {
            let name = self.tuple_element(right, index).key;
            if name != 0 && self.find_name(left, name).is_some() {
                self.set(element(joined, left_count + index), 0, 0);
            }
        }
        Ok(joined | BOX_TAG)
    }

    /// The name and the value at that index, counting from zero.
    pub(super) fn tuple_element(&mut self, tuple: u64, index: u64) -> Element {
        let address = element(tuple, index);
        Element { key: self.get(address, 0), value: self.get(address, ELEMENT_VALUE) }
    }

    fn tuple(&mut self, value: u64) -> Result<u64, Fault> {
        match self.decode(value) {
            Value::Tuple(tuple) => Ok(tuple),
            found => Err(self.wrong_type("`.` takes a tuple", found)),
        }
    }

    fn find_name(&mut self, tuple: u64, name: u64) -> Option<u64> {
        (0..self.count(tuple))
            .map(|index| element(tuple, index))
            .find(|&element| self.get(element, 0) == name || self.machine.is_in_trouble())
    }
}

fn element(tuple: u64, index: u64) -> u64 {
    tuple.wrapping_add(PAYLOAD).wrapping_add(index.wrapping_mul(ELEMENT))
}
