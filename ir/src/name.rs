//! Interned names.

use std::fmt;
use std::sync::LazyLock;

use lasso::{Spur, ThreadedRodeo};
use rustc_hash::FxBuildHasher;

/// One interner serves the whole process, so that a name means the same in every IR and thread.
static STEMS: LazyLock<ThreadedRodeo<Spur, FxBuildHasher>> =
    LazyLock::new(|| ThreadedRodeo::with_hasher(FxBuildHasher));

/// The name of a variable, function or label: cheap to copy, compare and hash.
///
/// A name may end in a number, as `then.3` does, and making a numbered name costs nothing. Names
/// have no order, because the interner's order differs from run to run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name {
    stem: Spur,
    /// Zero for a name without a number.
    number: u32,
}

impl Name {
    pub fn new(text: &str) -> Name {
        let numbered =
            text.rsplit_once('.').filter(|(_, digits)| digits.starts_with(|d| matches!(d, '1'..='9')));
        let numbered = numbered.and_then(|(stem, digits)| Some((stem, digits.parse::<u32>().ok()?)));
        let (stem, number) = numbered.filter(|&(_, number)| number < 1 << 30).unwrap_or((text, 0));
        Name { stem: STEMS.get_or_intern(stem), number }
    }

    /// The name without its number.
    pub fn stem(self) -> &'static str {
        STEMS.resolve(&self.stem)
    }

    /// The number at its end, or zero.
    pub fn number(self) -> u32 {
        self.number
    }

    /// The same stem with another number, or with none for zero.
    pub fn numbered(self, number: u32) -> Name {
        Name { number, ..self }
    }

    /// `owner.name`, for a name that belongs to a function.
    pub fn within(self, owner: Name) -> Name {
        Name::new(&format!("{owner}.{self}"))
    }

    /// The last word, as the programmer wrote it: `i` for `main.i.2`.
    pub fn short(self) -> &'static str {
        let stem = self.stem();
        stem.rsplit('.').find(|word| word.starts_with(Name::can_start_with)).unwrap_or(stem)
    }

    pub(crate) fn can_start_with(letter: char) -> bool {
        letter.is_alphabetic() || letter == '_'
    }

    pub(crate) fn can_contain(letter: char) -> bool {
        letter.is_alphanumeric() || letter == '_' || letter == '.'
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.number {
            0 => f.write_str(self.stem()),
            number => write!(f, "{}.{number}", self.stem()),
        }
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
