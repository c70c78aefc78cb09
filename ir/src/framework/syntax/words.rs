//! The text of a [`Word`]: one of a few fixed spellings.

use dana_runtime::{Fault, Routine};

use super::grammar::Grammar;
use super::protocol::Word;
use super::reader::{Miss, Read, Reader};
use super::writer::Writer;

/// Implements `Syntax` for a [`Word`]. A blanket implementation would overlap the one for `Box`.
#[doc(hidden)]
#[macro_export]
macro_rules! syntax_for_word {
    ($ty:ty) => {
        impl $crate::syntax::Syntax for $ty {
            fn write(&self, out: &mut dyn $crate::syntax::Writer) {
                $crate::syntax::write_word(*self, out);
            }

            fn read(input: &mut dyn $crate::syntax::Reader) -> $crate::syntax::Read<Self> {
                $crate::syntax::read_word(input)
            }

            fn describe(grammar: &mut $crate::syntax::Grammar) -> String {
                $crate::syntax::describe_word::<Self>(grammar)
            }
        }
    };
}

pub fn write_word<W: Word>(choice: W, out: &mut dyn Writer) {
    out.word(format_args!("{}", choice.word()));
}

/// Reads the longest spelling that fits.
pub fn read_word<W: Word>(input: &mut dyn Reader) -> Read<W> {
    let mut found = None;
    input.word(W::KIND, &mut |text| {
        let fitting = W::ALL.iter().copied().filter(|choice| starts_with_word(text, choice.word()));
        found = fitting.max_by_key(|choice| choice.word().len());
        found.map(|choice| choice.word().len())
    })?;
    found.ok_or(Miss)
}

pub fn describe_word<W: Word>(grammar: &mut Grammar) -> String {
    let words: Vec<_> = W::ALL.iter().map(|choice| choice.word()).collect();
    grammar.words(W::KIND, &words)
}

/// Whether `text` starts with `word`, and not merely with a longer word that begins alike.
pub(super) fn starts_with_word(text: &str, word: &str) -> bool {
    let is_letter = |letter: char| letter.is_alphanumeric() || letter == '_';
    text.strip_prefix(word)
        .is_some_and(|rest| !(word.ends_with(is_letter) && rest.starts_with(is_letter)))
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
