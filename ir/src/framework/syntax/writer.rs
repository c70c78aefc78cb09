//! What a value asks of a format in order to be written.

use super::float::Float;
use super::rule::Form;
use crate::common::name::Name;
use crate::common::temp::Temps;

pub trait Writer {
    fn form(&mut self, form: &'static Form, line: u32, fields: &[&dyn Field]);
    fn list(&mut self, items: &mut dyn Iterator<Item = &dyn Field>);
    /// Something that is bare in text, and a string in JSON.
    fn word(&mut self, word: std::fmt::Arguments);
    /// A word with a name in it, for the sake of a writer that renames.
    fn word_with_name(&mut self, word: std::fmt::Arguments, _name: Name) {
        self.word(word);
    }
    fn integer(&mut self, value: i128);
    fn float(&mut self, value: f64);
    /// A float that may be a little more exact than an `f64`.
    fn constant(&mut self, value: Float) {
        self.float(value.get());
    }
    fn bytes(&mut self, bytes: &[u8]);
    fn string(&mut self, text: &str);
    fn flag(&mut self, value: bool);
    fn nothing(&mut self);
    /// The names for the function that is being written.
    fn temps(&mut self) -> &mut Temps;
}

/// A value of any type that can be written.
pub trait Field {
    fn write_to(&self, out: &mut dyn Writer);
    fn is_left_out(&self) -> bool;
    fn is_in_stage(&self) -> bool;
}

/// A list of such values.
pub(super) trait Items {
    fn item(&self, index: usize) -> Option<&dyn Field>;
}

pub(super) fn write_list(list: &dyn Items, out: &mut dyn Writer) {
    out.list(&mut (0..).map_while(|index| list.item(index)));
}
