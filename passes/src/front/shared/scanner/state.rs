//! What the scanner remembers, and the tokens that need only be looked up: words and symbols.

use std::ops::Range;

use dana_ir::diagnostic::{Code, Diagnostic, Report};
use dana_ir::tokens::{Kind, Position, Raw, Spelling};
use dana_ir::{Loc, Name};
use rustc_hash::FxHashMap;

use super::positions::Counter;

pub struct Scanner<'a> {
    pub(super) text: &'a str,
    report: &'a mut Report,
    /// It stands at the start of the current lexeme.
    pub(super) counter: Counter,
    /// The token for each word and symbol that has occurred.
    known: FxHashMap<&'a str, Kind<Raw>>,
    pub(super) last_stray_line: Option<u32>,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str, report: &'a mut Report) -> Self {
        let known = FxHashMap::default();
        Scanner { text, report, counter: Counter::new(), known, last_stray_line: None }
    }

    /// Goes on to the lexeme in those bytes, and tells where it is.
    pub(super) fn move_to(&mut self, bytes: Range<usize>) -> Position {
        self.counter.count_up_to(bytes.start, self.text);
        self.counter.position(bytes)
    }

    pub fn text(&self, bytes: Range<usize>) -> &'a str {
        &self.text[bytes]
    }

    /// One of the keywords, or else a name.
    pub fn word(&mut self, bytes: Range<usize>, keywords: &[&'static str]) -> Kind<Raw> {
        let word = self.text(bytes);
        let classify = || match keywords.iter().find(|&&keyword| keyword == word) {
            Some(keyword) => Kind::Keyword(Spelling(keyword)),
            None => Kind::Name(Name::new(word)),
        };
        self.known.entry(word).or_insert_with(classify).clone()
    }

    pub fn symbol(&mut self, bytes: Range<usize>) -> Kind<Raw> {
        let symbol = self.text(bytes);
        // A spelling outlives the source text, so it is interned as names are.
        let intern = || Kind::Symbol(Spelling(Name::new(symbol).stem()));
        self.known.entry(symbol).or_insert_with(intern).clone()
    }

    /// Reports an error in those bytes of the current lexeme.
    pub fn error(
        &mut self,
        code: &'static Code,
        bytes: Range<usize>,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.report.add(code, Loc::new(self.counter.line, bytes), message)
    }
}
