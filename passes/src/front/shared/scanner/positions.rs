//! Counts lines and columns, both from one. A column is a character, and not a byte.

use std::ops::Range;

use dana_ir::Loc;
use dana_ir::tokens::Position;

const TAB_WIDTH: u32 = 8;
/// What many editors show. `layout` warns if the difference matters.
const NARROW_TAB_WIDTH: u32 = 4;

/// A place in the text, which only moves forwards.
pub struct Counter {
    offset: usize,
    pub line: u32,
    column: u32,
    narrow_column: u32,
}

impl Counter {
    pub fn new() -> Self {
        Counter { offset: 0, line: 1, column: 1, narrow_column: 1 }
    }

    pub fn count_up_to(&mut self, offset: usize, text: &str) {
        for character in text[self.offset..offset].chars() {
            match character {
                '\n' => {
                    self.line += 1;
                    self.column = 1;
                    self.narrow_column = 1;
                }
                '\t' => {
                    self.column = self.column.next_multiple_of(TAB_WIDTH) + 1;
                    self.narrow_column = self.narrow_column.next_multiple_of(NARROW_TAB_WIDTH) + 1;
                }
                _ => {
                    self.column += 1;
                    self.narrow_column += 1;
                }
            }
        }
        self.offset = offset;
    }

    /// The position of a token that starts here, and has those bytes.
    pub fn position(&self, bytes: Range<usize>) -> Position {
        let narrow_column = if self.narrow_column == self.column { 0 } else { self.narrow_column };
        Position { line: Loc::new(self.line, bytes), column: self.column, narrow_column }
    }
}
