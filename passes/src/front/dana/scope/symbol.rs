//! What the symbol table knows about a name.

use dana_ir::dana::Header;
use dana_ir::{Loc, Name};

pub struct Symbol {
    /// The name that it has from now on, which no other definition has.
    pub unique: Name,
    pub kind: Kind,
    pub loc: Loc,
    pub is_used: bool,
}

pub enum Kind {
    Variable,
    Parameter,
    Unit,
    /// A unit that has had its `decl` but not yet its `def`.
    Declared(Box<Header>),
}

/// What a program can do with a name.
#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    Variable,
    Call,
}

impl Symbol {
    pub fn allows(&self, usage: Use) -> bool {
        match self.kind {
            Kind::Variable | Kind::Parameter => usage == Use::Variable,
            Kind::Unit | Kind::Declared(_) => usage == Use::Call,
        }
    }
}
