//! The forms of tokens.

use std::fmt::{self, Debug};

use crate::common::loc::Loc;
use crate::common::name::Name;
use crate::framework::stage::{Gate, Has, Lacks};
use crate::framework::syntax::{Bytes, Float, Grammar, Read, Reader, Syntax, Writer};

pub trait Stage: Clone + Debug + Send + Sync + 'static {
    /// Tokens that stand for indentation.
    type Layout: Gate;
}

/// After `lex`.
#[derive(Clone, Debug)]
pub enum Raw {}

impl Stage for Raw {
    type Layout = Lacks;
}

/// After `layout`.
#[derive(Clone, Debug)]
pub enum LaidOut {}

impl Stage for LaidOut {
    type Layout = Has;
}

#[derive(Clone, Debug, Syntax)]
#[syntax("{tokens:lines}")]
pub struct Tokens<S: Stage> {
    pub tokens: Vec<Token<S>>,
}

#[derive(Clone, Debug, Syntax)]
#[syntax("{at:8} {kind:flat}")]
pub struct Token<S: Stage> {
    pub at: Position,
    pub kind: Kind<S>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Syntax)]
#[syntax("{line}:{column}{narrow_column?/_}")]
pub struct Position {
    /// The source line, and the token's bytes.
    pub line: Loc,
    /// Counted in characters from one, with a tab stop every eight.
    pub column: u32,
    /// The column with a tab stop every four, or zero if that is the same.
    pub narrow_column: u32,
}

#[derive(Clone, Debug, Syntax)]
pub enum Kind<S: Stage> {
    #[syntax("keyword {text}")]
    Keyword(Spelling),
    #[syntax("symbol {text}")]
    Symbol(Spelling),
    #[syntax("name {name}")]
    Name(Name),
    #[syntax("int {value}")]
    Int(u64),
    #[syntax("real {value}")]
    Real(Float),
    /// A character constant, by its code.
    #[syntax("char {code}")]
    Char(u32),
    #[syntax("string {bytes}")]
    String(Bytes),
    /// The end of a block that was closed by indentation.
    AutoEnd(#[gate] S::Layout),
}

impl<S: Stage> Token<S> {
    pub fn loc(&self) -> Loc {
        self.at.line
    }

    /// Whether this is that keyword or symbol.
    #[inline]
    pub fn is(&self, spelling: &str) -> bool {
        matches!(self.kind, Kind::Keyword(own) | Kind::Symbol(own) if own.0 == spelling)
    }

    /// The text of a keyword or symbol; empty for other tokens.
    #[inline]
    pub fn spelling(&self) -> &'static str {
        if let Kind::Keyword(own) | Kind::Symbol(own) = self.kind { own.0 } else { "" }
    }
}

impl From<Token<Raw>> for Token<LaidOut> {
    fn from(Token { at, kind }: Token<Raw>) -> Self {
        let kind = match kind {
            Kind::Keyword(text) => Kind::Keyword(text),
            Kind::Symbol(text) => Kind::Symbol(text),
            Kind::Name(name) => Kind::Name(name),
            Kind::Int(value) => Kind::Int(value),
            Kind::Real(value) => Kind::Real(value),
            Kind::Char(code) => Kind::Char(code),
            Kind::String(bytes) => Kind::String(bytes),
        };
        Token { at, kind }
    }
}

/// How an error message speaks of a token.
impl<S: Stage> fmt::Display for Kind<S> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Kind::Keyword(text) | Kind::Symbol(text) => write!(f, "`{}`", text.0.escape_debug()),
            Kind::Name(name) => write!(f, "the name `{name}`"),
            Kind::Int(_) | Kind::Real(_) => f.write_str("a number"),
            Kind::Char(_) => f.write_str("a character"),
            Kind::String(_) => f.write_str("a string"),
            Kind::AutoEnd(_) => f.write_str("the end of the block"),
        }
    }
}

/// The text of a keyword or symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spelling(pub &'static str);

impl Syntax for Spelling {
    fn write(&self, out: &mut dyn Writer) {
        out.string(self.0);
    }

    fn read(input: &mut dyn Reader) -> Read<Spelling> {
        Ok(Spelling(Name::new(&input.string()?).stem()))
    }

    fn describe(grammar: &mut Grammar) -> String {
        String::describe(grammar)
    }
}
