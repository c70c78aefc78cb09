//! Interned names.

use std::borrow::Cow;
use std::fmt;

use lasso::Spur;

use crate::common::interner;

/// The name of a variable, function or label: cheap to copy, compare and hash.
///
/// A name may end in a number, as `then.3` does, and making a numbered name costs nothing. Names
/// have no order, because the interner's order differs from run to run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name {
    /// The interned string: all of the name but its number.
    stem: Spur,
    /// Zero for a name without a number.
    number: u32,
}

impl Name {
    pub fn new(text: &str) -> Name {
        if let Some((stem, digits)) = text.rsplit_once('.')
            && digits.starts_with(|digit| matches!(digit, '1'..='9'))
            && let Ok(number) = digits.parse::<u32>()
            && number < 1 << 30
        {
            return Name { stem: interner::intern(stem, None), number };
        }
        Name { stem: interner::intern(text, None), number: 0 }
    }

    /// The name without its number.
    pub fn stem(self) -> &'static str {
        interner::resolve(self.stem).text
    }

    /// The number at its end, or zero.
    pub fn number(self) -> u32 {
        self.number
    }

    /// The same name with another number, or with none for zero.
    pub fn numbered(self, number: u32) -> Name {
        Name { number, ..self }
    }

    /// `owner.name`, for a name that belongs to a function.
    pub fn within(self, owner: Name) -> Name {
        self.after(&[&owner.text(), "."])
    }

    /// The name with these pieces of text in front.
    #[doc(hidden)]
    pub fn after(self, pieces: &[&str]) -> Name {
        let own = self.stem();
        let mut stem = String::with_capacity(64);
        stem.extend(pieces.iter().copied().chain([own]));
        let is_last_word = stem[..stem.len() - own.len()].ends_with('.')
            && own.starts_with(Name::can_start_with)
            && !own.contains('.');
        let last_word = if is_last_word { Some(self.stem) } else { None };
        Name { stem: interner::intern(&stem, last_word), ..self }
    }

    /// The whole name, with its number.
    #[doc(hidden)]
    pub fn text(self) -> Cow<'static, str> {
        if self.number == 0 { self.stem().into() } else { self.to_string().into() }
    }

    /// The last word, as the programmer wrote it: `i` for `main.i.2`.
    pub fn short(self) -> &'static str {
        let stem = self.stem();
        stem.rsplit('.').find(|word| word.starts_with(Name::can_start_with)).unwrap_or(stem)
    }

    /// The same, as a name.
    pub fn shortened(self) -> Name {
        match interner::resolve(self.stem).last_word {
            Some(stem) => Name { stem, number: 0 },
            None => Name::new(self.short()),
        }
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

#[cfg(test)]
mod tests {
    use super::Name;

    #[test]
    fn only_digits_after_a_dot_and_without_a_leading_zero_are_a_number() {
        let parts = |text| (Name::new(text).stem(), Name::new(text).number());
        assert_eq!(parts("then.3"), ("then", 3));
        assert_eq!(parts("f.2.i.10"), ("f.2.i", 10));
        for whole in ["x3", "x.03", "x.0", "x.", "x.3y", "x.99999999999", "x.1073741824"] {
            assert_eq!(parts(whole), (whole, 0));
        }
    }

    #[test]
    fn a_name_that_is_put_together_equals_its_text() {
        for (own, owner, text, short) in
            [("i", "gcd", "gcd.i", "i"), ("j.2", "g.3", "g.3.j.2", "j"), ("a.b", "h", "h.a.b", "b")]
        {
            let name = Name::new(own).within(Name::new(owner));
            assert_eq!((name, &*name.text()), (Name::new(text), text));
            assert_eq!((name.short(), name.shortened()), (short, Name::new(short)));
        }
        assert_eq!(Name::new("k").after(&["pre"]).shortened(), Name::new("prek"));
    }
}
