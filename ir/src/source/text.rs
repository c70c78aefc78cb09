//! The program as its author wrote it: what `lex` takes.

use crate::framework::syntax::{Grammar, Read, Reader, Syntax, Writer};

/// Decoded source text, with a line feed at the end of each line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source(pub String);

/// In a snapshot it is a list of strings, one for each line.
#[derive(Syntax)]
#[syntax("{lines:lines}")]
struct SourceLines {
    lines: Vec<String>,
}

impl Syntax for Source {
    fn write(&self, out: &mut dyn Writer) {
        SourceLines { lines: self.0.split_terminator('\n').map(String::from).collect() }.write(out);
    }

    fn read(input: &mut dyn Reader) -> Read<Source> {
        Ok(Source(SourceLines::read(input)?.lines.into_iter().map(|line| line + "\n").collect()))
    }

    fn describe(grammar: &mut Grammar) -> String {
        SourceLines::describe(grammar)
    }
}
