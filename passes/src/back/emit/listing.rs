//! The lines that have been written so far.

use dana_ir::assembly::{Directive, Line, Symbol};
use dana_ir::{Loc, Name};

use super::symbols::Symbols;

#[derive(Default)]
pub struct Listing {
    pub lines: Vec<Line>,
    pub symbols: Symbols,
    /// That of the latest instruction.
    pub source_line: u32,
    /// Whether any function so far takes memory from the heap.
    pub allocates: bool,
}

impl Listing {
    pub fn direct(&mut self, directive: Directive) {
        self.lines.push(Line::Directive(directive));
    }

    /// Adds a label that the runtime can see.
    pub fn export(&mut self, name: &str) {
        let symbol = Symbol(Name::new(name));
        self.direct(Directive::Export(symbol));
        self.lines.push(Line::Label(symbol));
    }

    /// Says which source line the next instruction comes from, if that is known and is news.
    pub fn locate(&mut self, loc: Loc) {
        if loc.line != 0 && loc.line != self.source_line {
            self.source_line = loc.line;
            self.direct(Directive::Loc(loc.line));
        }
    }
}
