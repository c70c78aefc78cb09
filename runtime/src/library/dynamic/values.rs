//! From a word to what it stands for and back, and what to say when that is the wrong thing.

use core::fmt;

use super::layout::*;
use crate::fault::Fault;
use crate::library::Library;
use crate::library::short_text::ShortText;
use crate::machine::Machine;

/// A word, taken apart. Addresses have lost their tags.
#[derive(Clone, Copy)]
pub(super) enum Value {
    None,
    Boolean(bool),
    Integer(i64),
    Real(f64),
    String(u64),
    Array(u64),
    Tuple(u64),
    Function { parameters: u64 },
}

/// A value in an array or a tuple.
#[derive(Clone, Copy)]
pub(super) struct Element {
    /// In a tuple, the text of its name, or zero if it has none.
    pub key: u64,
    pub value: u64,
}

/// How an error speaks of a value: by its type.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Value::None => "none",
            Value::Boolean(_) => "a boolean",
            Value::Integer(_) => "an integer",
            Value::Real(_) => "a real",
            Value::String(_) => "a string",
            Value::Array(_) => "an array",
            Value::Tuple(_) => "a tuple",
            Value::Function { .. } => "a function",
        })
    }
}

impl<M: Machine> Library<M> {
    /// The value for an integer: boxed only if it must be, so that each integer has one form.
    pub fn dynamic_from_integer(&mut self, integer: i64) -> Result<u64, Fault> {
        small(integer).map_or_else(|| self.boxed(Boxed::Integer, integer as u64), Ok)
    }

    /// The integer in a value. `rule` is a text that says why it must be one.
    pub fn dynamic_to_integer(&mut self, value: u64, rule: u64) -> Result<i64, Fault> {
        match self.decode(value) {
            Value::Integer(integer) => Ok(integer),
            _ => self.dynamic_refuse(value, rule).map(|()| 0),
        }
    }

    /// Stops the program, because the value's type breaks the rule in that text.
    pub fn dynamic_refuse(&mut self, value: u64, rule: u64) -> Result<(), Fault> {
        let rule = self.excerpt(rule);
        let found = self.decode(value);
        Err(self.wrong_type(rule.as_str(), found))
    }

    /// Stops the program, because the value is not a function that takes so many arguments.
    pub fn dynamic_refuse_call(&mut self, callee: u64, arguments: i64) -> Result<(), Fault> {
        Err(match self.decode(callee) {
            Value::Function { parameters } => {
                let plural = if parameters == 1 { "" } else { "s" };
                self.explain(
                    Fault::ArgumentCount,
                    format_args!(
                        "the function takes {parameters} argument{plural}, but is given {arguments}"
                    ),
                )
            }
            found => self.wrong_type("only a function can be called", found),
        })
    }

    #[cold]
    pub(super) fn wrong_type(&mut self, rule: &str, found: Value) -> Fault {
        self.explain(Fault::WrongType, format_args!("{rule}, but found {found}"))
    }

    /// As much of a text as a message has room for.
    pub(super) fn excerpt(&mut self, text: u64) -> ShortText {
        let mut excerpt = ShortText::EMPTY;
        for index in 0..self.machine.load_word(text).min(100) {
            excerpt.push(self.text_byte(text, index));
        }
        excerpt
    }

    #[inline]
    pub(super) fn decode(&mut self, word: u64) -> Value {
        const INTEGER: u8 = Boxed::Integer as u8;
        const REAL: u8 = Boxed::Real as u8;
        const TUPLE: u8 = Boxed::Tuple as u8;
        let address = word & !TAG_MASK;
        match word & TAG_MASK {
            tag if tag & 1 == 0 => Value::Integer(word as i64 >> 1),
            ARRAY_TAG => Value::Array(address),
            STRING_TAG => Value::String(address),
            BOX_TAG => match self.machine.load_byte(address) {
                INTEGER => Value::Integer(self.get(address, PAYLOAD) as i64),
                REAL => Value::Real(f64::from_bits(self.get(address, PAYLOAD))),
                TUPLE => Value::Tuple(address),
                _ => Value::Function { parameters: self.count(address) },
            },
            _ if word & FALSE == FALSE => Value::Boolean(word == TRUE),
            _ => Value::None,
        }
    }

    pub(super) fn boxed(&mut self, kind: Boxed, payload: u64) -> Result<u64, Fault> {
        let address = self.allocate_bytes(PAYLOAD + 8)?;
        self.set(address, 0, kind.header(0));
        self.set(address, PAYLOAD, payload);
        Ok(address | BOX_TAG)
    }

    /// The count in a box's header.
    pub(super) fn count(&mut self, address: u64) -> u64 {
        self.machine.load_word(address) >> COUNT_SHIFT
    }

    /// The word at an offset in an object.
    pub(super) fn get(&mut self, object: u64, offset: u64) -> u64 {
        self.machine.load_word(object.wrapping_add(offset))
    }

    pub(super) fn set(&mut self, object: u64, offset: u64, word: u64) {
        self.machine.store_word(object.wrapping_add(offset), word);
    }
}
