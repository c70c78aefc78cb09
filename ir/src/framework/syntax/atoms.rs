//! The leaves of every language: names, numbers, strings and fixed words.

use std::num::NonZeroU32;

use dana_runtime::{Fault, Routine};

use super::protocol::{Grammar, Miss, Read, Reader, Syntax, Word, Writer};
use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::common::temp::Temp;

/// Whether `text` starts with `word`, and not merely with a longer word that begins alike.
pub(super) fn starts_with_word(text: &str, word: &str) -> bool {
    let is_letter = |letter: char| letter.is_alphanumeric() || letter == '_';
    text.strip_prefix(word)
        .is_some_and(|rest| !(word.ends_with(is_letter) && rest.starts_with(is_letter)))
}

#[doc(hidden)]
pub fn read_word<W: Word>(input: &mut dyn Reader) -> Read<W> {
    let mut found = None;
    input.word(W::KIND, &mut |text| {
        let fitting = W::ALL.iter().copied().filter(|choice| starts_with_word(text, choice.word()));
        found = fitting.max_by_key(|choice| choice.word().len());
        found.map(|choice| choice.word().len())
    })?;
    found.ok_or(Miss)
}

/// Implements [`Syntax`] for a [`Word`]. A blanket implementation would overlap the one for `Box`.
#[doc(hidden)]
#[macro_export]
macro_rules! syntax_for_word {
    ($ty:ty) => {
        impl $crate::syntax::Syntax for $ty {
            fn write(&self, out: &mut dyn $crate::syntax::Writer) {
                out.word(format_args!("{}", $crate::syntax::Word::word(*self)));
            }

            fn read(input: &mut dyn $crate::syntax::Reader) -> $crate::syntax::Read<Self> {
                $crate::syntax::read_word(input)
            }

            fn describe(grammar: &mut $crate::syntax::Grammar) -> String {
                grammar.words::<Self>()
            }
        }
    };
}

syntax_for_word!(Fault);
syntax_for_word!(Routine);

impl Word for Fault {
    const KIND: &'static str = "Fault";
    const ALL: &'static [Fault] = Fault::ALL;

    fn word(self) -> &'static str {
        self.name()
    }
}

impl Word for Routine {
    const KIND: &'static str = "Routine";
    const ALL: &'static [Routine] = Routine::ALL;

    fn word(self) -> &'static str {
        self.name()
    }
}

impl Name {
    /// The length of the name that `text` starts with.
    pub(crate) fn scan(text: &str) -> Option<usize> {
        let length = text.find(|letter| !Name::can_contain(letter)).unwrap_or(text.len());
        text.starts_with(Name::can_start_with).then_some(length)
    }
}

impl Syntax for Name {
    fn write(&self, out: &mut dyn Writer) {
        out.word_with_name(format_args!("{self}"), *self);
    }

    fn read(input: &mut dyn Reader) -> Read<Name> {
        input.word("Name", &mut Name::scan).map(Name::new)
    }

    fn describe(_: &mut Grammar) -> String {
        "Name".into()
    }
}

impl Temp {
    pub(crate) fn write_with(self, sigil: char, out: &mut dyn Writer) {
        // A verifier quotes the instruction even if its complaint is that the temporary has no name.
        let temps = out.temps();
        let name = if self.index() < temps.len() { temps.name(self) } else { Name::new("?") };
        out.word_with_name(format_args!("{sigil}{name}"), name);
    }

    /// Reads a name after one of the sigils, and tells which that was.
    pub(crate) fn read_with(
        sigils: &[char],
        what: &'static str,
        input: &mut dyn Reader,
    ) -> Read<(char, Temp)> {
        let word =
            input.word(what, &mut |text| Some(1 + Name::scan(text.strip_prefix(sigils)?)?))?;
        let (sigil, name) = (char::from(word.as_bytes()[0]), Name::new(&word[1..]));
        Ok((sigil, input.temps().get(name)))
    }
}

impl Syntax for Temp {
    fn write(&self, out: &mut dyn Writer) {
        self.write_with('%', out);
    }

    fn read(input: &mut dyn Reader) -> Read<Temp> {
        Temp::read_with(&['%'], "%Name", input).map(|(_, temp)| temp)
    }

    fn describe(_: &mut Grammar) -> String {
        "%Name".into()
    }
}

impl Syntax for NonZeroU32 {
    fn write(&self, out: &mut dyn Writer) {
        self.get().write(out);
    }

    fn read(input: &mut dyn Reader) -> Read<NonZeroU32> {
        NonZeroU32::new(input.integer(1..=u32::MAX.into())? as u32).ok_or(Miss)
    }

    fn describe(grammar: &mut Grammar) -> String {
        u32::describe(grammar)
    }
}

macro_rules! integers {
    ($($ty:ty),*) => {$(
        impl Syntax for $ty {
            fn write(&self, out: &mut dyn Writer) {
                out.integer((*self).into());
            }

            fn read(input: &mut dyn Reader) -> Read<$ty> {
                input.integer(<$ty>::MIN.into()..=<$ty>::MAX.into()).map(|value| value as $ty)
            }

            fn describe(_: &mut Grammar) -> String {
                "Integer".into()
            }

            fn absent() -> Option<$ty> {
                Some(0)
            }

            fn is_absent(&self) -> bool {
                *self == 0
            }
        }
    )*};
}

integers!(u8, u32, u64, i32, i64);

/// In a hole of its own, a location shows as its line.
impl Syntax for Loc {
    fn write(&self, out: &mut dyn Writer) {
        self.line.write(out);
    }

    fn read(input: &mut dyn Reader) -> Read<Loc> {
        Ok(Loc { line: u32::read(input)?, ..input.last_loc() })
    }

    fn describe(grammar: &mut Grammar) -> String {
        u32::describe(grammar)
    }
}

/// In text a flag is an optional hole's own words, as in `{is_ref?ref _}`.
impl Syntax for bool {
    fn write(&self, out: &mut dyn Writer) {
        out.flag(*self);
    }

    fn read(input: &mut dyn Reader) -> Read<bool> {
        input.flag()
    }

    fn describe(_: &mut Grammar) -> String {
        "Flag".into()
    }

    fn absent() -> Option<bool> {
        Some(false)
    }

    fn is_absent(&self) -> bool {
        !self
    }
}

impl Syntax for String {
    fn write(&self, out: &mut dyn Writer) {
        out.string(self);
    }

    fn read(input: &mut dyn Reader) -> Read<String> {
        input.string()
    }

    fn describe(_: &mut Grammar) -> String {
        "String".into()
    }
}

/// A string of bytes. In JSON, each byte is the character with that code.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bytes(pub Box<[u8]>);

impl From<&[u8]> for Bytes {
    fn from(bytes: &[u8]) -> Bytes {
        Bytes(bytes.into())
    }
}

impl Syntax for Bytes {
    fn write(&self, out: &mut dyn Writer) {
        out.bytes(&self.0);
    }

    fn read(input: &mut dyn Reader) -> Read<Bytes> {
        input.bytes().map(|bytes| Bytes(bytes.into()))
    }

    fn describe(_: &mut Grammar) -> String {
        "String".into()
    }

    fn absent() -> Option<Bytes> {
        Some(Bytes::default())
    }

    fn is_absent(&self) -> bool {
        self.0.is_empty()
    }
}
