//! Where a piece of the program came from.

use std::ops::Range;

/// A source line, and a place in the text that was read.
///
/// The two differ when compilation resumes from a snapshot: run-time errors still name the line
/// of the source, while compile-time errors point into the snapshot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Loc {
    /// Counted from one; zero if it is not known.
    pub line: u32,
    pub start: u32,
    pub end: u32,
}

impl Loc {
    pub fn new(line: u32, bytes: Range<usize>) -> Loc {
        Loc { line, start: bytes.start as u32, end: bytes.end as u32 }
    }

    /// From the start of this place to the end of a later one.
    #[inline]
    pub fn to(self, last: Loc) -> Loc {
        Loc { end: last.end.max(self.end), ..self }
    }

    pub fn bytes(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}
