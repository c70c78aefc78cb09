//! A type's templates, as a table. The derive writes the table, and every format follows it.

/// The forms of one struct or enum.
pub struct Rule {
    pub name: &'static str,
    pub forms: &'static [Form],
}

/// A struct, or one variant of an enum.
pub struct Form {
    /// The variant's name in JSON; empty for a struct.
    pub tag: &'static str,
    pub holes: &'static [Hole],
    /// The text after the last hole.
    pub end: &'static str,
    pub is_located: bool,
}

/// Where a field stands in its form.
pub struct Hole {
    /// The text since the hole before.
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
