//! What a type asks of a format in order to be read.

use rustc_hash::FxHashMap;

use super::float::Float;
use super::rule::{Form, Hole, Rule};
use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::common::temp::{Temp, Temps};

/// The input is not what was asked for. The reader keeps the details.
pub struct Miss;

pub type Read<T> = Result<T, Miss>;

pub trait Reader {
    /// Finds which of the rule's forms comes next, and has it read into the target.
    fn choose(&mut self, rule: &'static Rule, target: &mut dyn FormTarget) -> Read<()>;
    /// Reads a field of the current form, and tells whether it was there.
    fn field(&mut self, hole: &'static Hole, target: &mut dyn Target) -> Read<bool>;
    /// Ends the current form, and tells where it was.
    fn finish(&mut self, form: &'static Form) -> Read<Loc>;
    /// Has each item of a list read into the target.
    fn list(&mut self, target: &mut dyn Target) -> Read<()>;
    /// Reads a word. `scan` sees the text ahead, and tells how many of its bytes make a `what`.
    fn word(
        &mut self,
        what: &'static str,
        scan: &mut dyn FnMut(&str) -> Option<usize>,
    ) -> Read<&str>;
    fn integer(&mut self, range: std::ops::RangeInclusive<i128>) -> Read<i128>;
    fn float(&mut self) -> Read<f64>;
    /// A float that may be a little more exact than an `f64`.
    fn constant(&mut self) -> Read<Float> {
        self.float().map(Float::new)
    }
    fn bytes(&mut self) -> Read<Vec<u8>>;
    fn string(&mut self) -> Read<String>;
    fn flag(&mut self) -> Read<bool>;
    /// Where the last word or number was.
    fn last_loc(&self) -> Loc;
    /// Gives up on the whole input.
    fn refuse(&mut self, loc: Loc, message: String) -> Miss;
    fn temps(&mut self) -> &mut TempNames;
    /// Whether a field of other stages is passed over, as any unknown member of an object is.
    fn ignores_leftovers(&self) -> bool {
        false
    }
}

/// Where a value goes once it is read. The target knows the value's type, so the reader need not.
pub trait Target {
    fn read_value(&mut self, input: &mut dyn Reader) -> Read<()>;
}

/// The same for a value that has several forms, of which the reader names one by its index.
pub trait FormTarget {
    fn read_form(&mut self, index: usize, input: &mut dyn Reader) -> Read<()>;
}

/// The temporaries met so far in the function that is being read.
#[derive(Default)]
pub struct TempNames {
    temps: Temps,
    by_name: FxHashMap<Name, Temp>,
}

impl TempNames {
    pub(crate) fn get(&mut self, name: Name) -> Temp {
        *self.by_name.entry(name).or_insert_with(|| self.temps.add(name))
    }

    pub fn finish(&mut self) -> Temps {
        std::mem::take(self).temps
    }
}
