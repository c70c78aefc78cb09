//! Printing any value. An array or a tuple may contain itself, or be a chain a million links long.
//!
//! So nothing here recurses. The collections that are being printed form a path, kept in the heap,
//! and each has a mark in its header for as long as it is on the path: meeting a mark means a
//! cycle.

use super::layout::{MARK, TAG_MASK};
use super::values::{Element, Value};
use crate::fault::Fault;
use crate::library::Library;
use crate::library::short_text::ShortText;
use crate::machine::Machine;

/// The offsets in one step of the path: a collection, how far through it we are, and the steps on
/// either side.
const COLLECTION: u64 = 0;
const PLACE: u64 = 8;
const OUTER: u64 = 16;
const INNER: u64 = 24;
const STEP: u64 = 32;

struct Printer<'a, M> {
    library: &'a mut Library<M>,
    /// The innermost step of the path, or zero.
    step: u64,
    /// How many tuples are on the path. Each indents the lines inside it.
    tuples: u64,
}

impl<M: Machine> Library<M> {
    pub fn dynamic_print(&mut self, value: u64) -> Result<(), Fault> {
        let mut printer = Printer { library: self, step: 0, tuples: 0 };
        printer.begin(value)?;
        while printer.step != 0 && !printer.library.machine.is_in_trouble() {
            printer.advance()?;
        }
        Ok(())
    }

    /// Writes a number as C's `%g` does: six significant digits, less any zeros at their end.
    fn write_general(&mut self, real: f64) {
        let scientific = ShortText::of(format_args!("{real:.5e}"));
        let Some((digits, exponent)) = scientific.as_str().split_once('e') else {
            return if real.is_nan() { write!(self, "nan") } else { write!(self, "{real}") };
        };
        match exponent.parse::<i32>().unwrap_or(0) {
            5 => write!(self, "{real:.0}"),
            exponent @ -4..5 => {
                let plain = ShortText::of(format_args!("{real:.*}", (5 - exponent) as usize));
                write!(self, "{}", without_last_zeros(plain.as_str()));
            }
            exponent => write!(self, "{}e{exponent:+03}", without_last_zeros(digits)),
        }
    }
}

impl<M: Machine> Printer<'_, M> {
    /// Prints a simple value, or steps into a collection.
    fn begin(&mut self, value: u64) -> Result<(), Fault> {
        match self.library.decode(value) {
            Value::None => write!(self.library, "<none>"),
            Value::Boolean(boolean) => write!(self.library, "{boolean}"),
            Value::Integer(integer) => self.library.write_int(integer),
            Value::Real(real) => self.library.write_general(real),
            Value::Function { .. } => write!(self.library, "<func>"),
            Value::String(text) => {
                for index in 0..self.library.machine.load_word(text) {
                    match self.library.text_byte(text, index) {
                        _ if self.library.machine.is_in_trouble() => break,
                        b'\n' => self.new_line(),
                        byte => self.library.write_byte(byte),
                    }
                }
            }
            Value::Array(_) if self.is_marked(value) => write!(self.library, "[...]"),
            Value::Tuple(_) if self.is_marked(value) => write!(self.library, "{{...}}"),
            Value::Array(_) => {
                write!(self.library, "[ ");
                self.enter(value)?;
            }
            Value::Tuple(_) => {
                write!(self.library, "{{");
                self.tuples += 1;
                self.enter(value)?;
            }
        }
        Ok(())
    }

    /// Begins the next element of the innermost collection, or else ends the collection.
    fn advance(&mut self) -> Result<(), Fault> {
        let word = self.library.get(self.step, COLLECTION);
        let before = self.library.get(self.step, PLACE);
        let collection = self.library.decode(word);
        let mut place = before;
        let Some(Element { key, value }) = self.library.next_element(collection, &mut place)?
        else {
            self.leave(collection, word);
            return Ok(());
        };
        self.library.set(self.step, PLACE, place);
        if let Value::Array(_) = collection {
            write!(self.library, "{}[{key}] ", if before == 0 { "" } else { ", " });
        } else {
            self.new_line();
            if key == 0 {
                self.library.write_unsigned(place)
            } else {
                self.library.write_text(key)
            }
            write!(self.library, " := ");
        }
        self.begin(value)
    }

    /// A step that was left is used again, so printing needs memory only for the depth of a value.
    fn enter(&mut self, collection: u64) -> Result<(), Fault> {
        let outer = self.step;
        self.step = if outer == 0 { 0 } else { self.library.get(outer, INNER) };
        if self.step == 0 {
            self.step = self.library.allocate(STEP)?;
            self.library.set(self.step, OUTER, outer);
            if outer != 0 {
                self.library.set(outer, INNER, self.step);
            }
        }
        self.library.set(self.step, COLLECTION, collection);
        self.library.set(self.step, PLACE, 0);
        self.library.machine.store_byte(mark(collection), 1);
        Ok(())
    }

    fn leave(&mut self, collection: Value, word: u64) {
        self.library.machine.store_byte(mark(word), 0);
        self.step = self.library.get(self.step, OUTER);
        if let Value::Array(_) = collection {
            return write!(self.library, " ]");
        }
        self.tuples = self.tuples.saturating_sub(1);
        self.new_line();
        write!(self.library, "}}");
    }

    fn is_marked(&mut self, collection: u64) -> bool {
        self.library.machine.load_byte(mark(collection)) != 0
    }

    fn new_line(&mut self) {
        self.library.write_byte(b'\n');
        for _ in 0..4 * self.tuples {
            self.library.write_byte(b' ');
        }
    }
}

fn mark(collection: u64) -> u64 {
    (collection & !TAG_MASK) + MARK
}

/// For a number that has a decimal point, which goes too if nothing is left after it.
fn without_last_zeros(number: &str) -> &str {
    number.trim_end_matches('0').trim_end_matches('.')
}
