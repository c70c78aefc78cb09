//! A program as a tree of text, which knows just enough of its own structure to be laid out and
//! shrunk.

use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    pub kind: Kind,
    pub parts: Vec<Piece>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Text(String),
    /// Its parts, side by side.
    Phrase,
    /// A phrase whose place that literal can take, and so can any expression that has the same one.
    Expression {
        plainest: &'static str,
    },
    /// Its parts are statements, each on lines of its own.
    Block,
}

const INDENT: &str = "    ";

impl Piece {
    pub fn text(text: impl Into<String>) -> Piece {
        Piece { kind: Kind::Text(text.into()), parts: Vec::new() }
    }

    pub fn phrase(parts: Vec<Piece>) -> Piece {
        Piece { kind: Kind::Phrase, parts }
    }

    pub fn expression(plainest: &'static str, piece: Piece) -> Piece {
        Piece { kind: Kind::Expression { plainest }, parts: vec![piece] }
    }

    pub fn block(statements: Vec<Piece>) -> Piece {
        Piece { kind: Kind::Block, parts: statements }
    }

    /// A form that has just one hole, with this piece in it.
    pub fn inside(self, form: &str) -> Piece {
        let [before, _, after] = form.split('`').collect::<Vec<_>>()[..] else {
            panic!("this form should have one hole: {form}")
        };
        Piece::phrase(vec![Piece::text(before), self, Piece::text(after)])
    }

    fn lay_out(&self, depth: usize, f: &mut fmt::Formatter) -> fmt::Result {
        let new_line = |depth| format!("\n{}", INDENT.repeat(depth));
        match &self.kind {
            Kind::Text(text) => f.write_str(&text.replace('\n', &new_line(depth))),
            Kind::Phrase | Kind::Expression { .. } => {
                self.parts.iter().try_for_each(|part| part.lay_out(depth, f))
            }
            Kind::Block if self.parts.is_empty() => f.write_str(" "),
            Kind::Block => {
                for statement in &self.parts {
                    f.write_str(&new_line(depth + 1))?;
                    statement.lay_out(depth + 1, f)?;
                }
                f.write_str(&new_line(depth))
            }
        }
    }
}

/// As a whole program, whose parts are its statements.
impl fmt::Display for Piece {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.parts
            .iter()
            .try_for_each(|statement| statement.lay_out(0, f).and_then(|()| writeln!(f)))
    }
}
