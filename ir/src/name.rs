//! Interned names.

use std::borrow::Cow;
use std::fmt;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use lasso::{Key, Rodeo, Spur};
use rustc_hash::FxBuildHasher;

/// One interner serves the whole process, so that a name means the same in every IR and thread.
static STEMS: LazyLock<Mutex<Stems>> =
    LazyLock::new(|| Mutex::new(Stems { keys: Rodeo::with_hasher(FxBuildHasher), texts: Vec::new() }));

struct Stems {
    keys: Rodeo<Spur, FxBuildHasher>,
    /// The text of each key again, in a form that outlasts the lock.
    texts: Vec<&'static str>,
}

impl Stems {
    fn lock() -> MutexGuard<'static, Stems> {
        STEMS.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn intern(&mut self, stem: &str) -> Spur {
        self.keys.get(stem).unwrap_or_else(|| {
            let stem = Box::leak(stem.into());
            self.texts.push(stem);
            self.keys.get_or_intern_static(stem)
        })
    }
}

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
        let stem = text.trim_end_matches(|letter: char| letter.is_ascii_digit());
        let number = Some(&text[stem.len()..]).filter(|digits| !digits.starts_with('0'));
        let numbered = stem.strip_suffix('.').and_then(|stem| Some((stem, number?.parse::<u32>().ok()?)));
        let (stem, number) = numbered.filter(|&(_, number)| number < 1 << 30).unwrap_or((text, 0));
        Name { stem: Stems::lock().intern(stem), number }
    }

    /// The name without its number.
    pub fn stem(self) -> &'static str {
        Stems::lock().texts[self.stem.into_usize()]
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
        self.after(&[&owner.text(), "."])
    }

    /// The name with these pieces of text in front.
    pub fn after(self, pieces: &[&str]) -> Name {
        let (mut stems, mut stem) = (Stems::lock(), String::with_capacity(64));
        stem.extend(pieces.iter().copied().chain([stems.texts[self.stem.into_usize()]]));
        Name { stem: stems.intern(&stem), ..self }
    }

    /// The whole name, with its number.
    pub fn text(self) -> Cow<'static, str> {
        if self.number == 0 { self.stem().into() } else { self.to_string().into() }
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
