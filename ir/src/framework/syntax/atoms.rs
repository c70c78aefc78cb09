//! The leaves of every language: names, numbers and strings.

use std::num::NonZeroU32;

use super::float::Float;
use super::grammar::Grammar;
use super::protocol::Syntax;
use super::reader::{Miss, Read, Reader};
use super::writer::Writer;
use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::common::temp::Temp;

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
        // A verifier quotes an instruction even to complain that its temporary has no name.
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
        let sigil = char::from(word.as_bytes()[0]);
        let name = Name::new(&word[1..]);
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

impl Syntax for Float {
    fn write(&self, out: &mut dyn Writer) {
        out.constant(*self);
    }

    fn read(input: &mut dyn Reader) -> Read<Float> {
        input.constant()
    }

    fn describe(_: &mut Grammar) -> String {
        "Float".into()
    }
}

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
