//! How a type and a format talk to each other. The derive writes one side; text and JSON are the other.

use rustc_hash::FxHashMap;

use super::float::Float;
use crate::IndexMap;
use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::common::temp::{Temp, Temps};
use crate::framework::stage::Gate;

/// A part of a language that can be written, read back and described. Derive it.
pub trait Syntax: Sized {
    #[doc(hidden)]
    fn write(&self, out: &mut dyn Writer);

    #[doc(hidden)]
    fn read(input: &mut dyn Reader) -> Read<Self>;

    /// Adds this type's rules to the grammar, and tells what other rules call it.
    #[doc(hidden)]
    fn describe(grammar: &mut Grammar) -> String;

    /// The value of an optional hole that was left out.
    #[doc(hidden)]
    fn absent() -> Option<Self> {
        None
    }

    #[doc(hidden)]
    fn is_absent(&self) -> bool {
        false
    }

    /// False for a part that this stage of the language has no room for.
    #[doc(hidden)]
    fn exists() -> bool {
        true
    }
}

/// A choice among fixed words, such as the operators of a language.
pub trait Word: Copy + 'static {
    /// What the grammar calls the choice.
    const KIND: &'static str;
    const ALL: &'static [Self];

    fn word(self) -> &'static str;

    fn from_word(word: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|choice| choice.word() == word)
    }
}

/// The forms of one struct or enum.
pub struct Rule {
    pub name: &'static str,
    pub forms: &'static [Form],
}

pub struct Form {
    /// The variant's name in JSON; empty for a struct.
    pub tag: &'static str,
    pub holes: &'static [Hole],
    /// The text after the last hole.
    pub end: &'static str,
    pub is_located: bool,
}

pub struct Hole {
    pub before: &'static str,
    pub name: &'static str,
    pub style: Style,
    /// For a hole that may be left out, the text on either side that goes with it.
    pub optional: Option<(&'static str, &'static str)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    Plain,
    Flat,
    Padded(usize),
    Words,
    Joined,
    Lines,
    Indented,
    Block,
    Paragraphs,
}

impl Style {
    pub(super) fn is_vertical(self) -> bool {
        matches!(self, Style::Lines | Style::Indented | Style::Block | Style::Paragraphs)
    }
}

/// The writing half of [`Syntax`], for use behind `dyn`.
pub trait Field {
    fn write_to(&self, out: &mut dyn Writer);
    fn is_left_out(&self) -> bool;
    fn is_in_stage(&self) -> bool;
}

impl<T: Syntax> Field for T {
    fn write_to(&self, out: &mut dyn Writer) {
        self.write(out);
    }

    fn is_left_out(&self) -> bool {
        self.is_absent()
    }

    fn is_in_stage(&self) -> bool {
        T::exists()
    }
}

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

/// The input is not what was asked for. The reader keeps the details.
pub struct Miss;

pub type Read<T> = Result<T, Miss>;

type Reads<'a> = &'a mut dyn FnMut(&mut dyn Reader) -> Read<()>;

pub trait Reader {
    /// Finds which of the rule's forms comes next, and reads it with `read(index, _)`.
    fn choose(
        &mut self,
        rule: &'static Rule,
        read: &mut dyn FnMut(usize, &mut dyn Reader) -> Read<()>,
    ) -> Read<()>;
    /// Reads a field of the current form, and tells whether it was there.
    fn field(&mut self, hole: &'static Hole, read: Reads) -> Read<bool>;
    /// Ends the current form, and tells where it was.
    fn finish(&mut self, form: &'static Form) -> Read<Loc>;
    fn list(&mut self, read_item: Reads) -> Read<()>;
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
    /// Whether a field that only other stages have is passed over, as any unknown member of an object is.
    fn ignores_leftovers(&self) -> bool {
        false
    }
}

pub fn read_choice<T>(
    input: &mut dyn Reader,
    rule: &'static Rule,
    read: fn(usize, &mut dyn Reader) -> Read<T>,
) -> Read<T> {
    let mut value = None;
    input.choose(rule, &mut |index, input| read(index, input).map(|read| value = Some(read)))?;
    value.ok_or(Miss)
}

pub fn read_field<T: Syntax>(input: &mut dyn Reader, hole: &'static Hole) -> Read<T> {
    let mut value = None;
    let is_leftover = !T::exists() && input.ignores_leftovers();
    let is_there = !is_leftover
        && input.field(hole, &mut |input| T::read(input).map(|read| value = Some(read)))?;
    match value.filter(|_| is_there).or_else(T::absent) {
        Some(value) => Ok(value),
        None => {
            Err(input.refuse(input.last_loc(), format!("the field `{}` is missing", hole.name)))
        }
    }
}

pub fn read_gate<G: Gate>(input: &mut dyn Reader, form: &Form, loc: Loc) -> Read<G> {
    G::OPEN.ok_or_else(|| {
        input.refuse(
            loc,
            format!("the form `{}` is not part of the language at this point", form.tag),
        )
    })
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

/// The grammar of a language, derived from its definition.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Grammar {
    /// For each rule, in the order they are first mentioned, the text of its forms.
    pub(super) rules: IndexMap<&'static str, Vec<String>>,
}
