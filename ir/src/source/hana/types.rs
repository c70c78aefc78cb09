//! Hana's types, spelled as in the source.

use std::fmt;

use crate::common::name::Name;
use crate::framework::syntax::{self, Grammar, Read, Reader, Syntax, Writer};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Syntax)]
pub enum Base {
    Boolean,
    Char,
    Int,
    Real,
    String,
    Stream,
    Thread,
    /// The type of `null` itself, which no variable has.
    Null,
    /// A struct or an enum.
    #[syntax("{name}")]
    Named(Name),
}

/// After `scope`, no two declarations share a name, and so two types are the same just when they
/// are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    pub base: Base,
    /// How many `[]` follow the base.
    pub dimensions: u32,
}

impl Type {
    pub const BOOLEAN: Type = Type::plain(Base::Boolean);
    pub const CHAR: Type = Type::plain(Base::Char);
    pub const INT: Type = Type::plain(Base::Int);
    pub const REAL: Type = Type::plain(Base::Real);
    pub const STRING: Type = Type::plain(Base::String);
    pub const STREAM: Type = Type::plain(Base::Stream);
    pub const THREAD: Type = Type::plain(Base::Thread);
    pub const NULL: Type = Type::plain(Base::Null);

    pub const fn plain(base: Base) -> Type {
        Type { base, dimensions: 0 }
    }

    /// The type of an array of these.
    pub const fn array(self) -> Type {
        Type { dimensions: self.dimensions + 1, ..self }
    }

    /// The type of an array's elements.
    pub fn element(self) -> Option<Type> {
        Some(Type { dimensions: self.dimensions.checked_sub(1)?, ..self })
    }

    /// The name of a struct or an enum.
    pub fn name(self) -> Option<Name> {
        match self {
            Type { base: Base::Named(name), dimensions: 0 } => Some(name),
            _ => None,
        }
    }
}

/// As the programmer wrote it, without what `scope` adds to a name.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.base {
            Base::Named(name) => f.write_str(name.short())?,
            base => f.write_str(&syntax::to_text(&base))?,
        }
        (0..self.dimensions).try_for_each(|_| f.write_str("[]"))
    }
}

/// A type's text has a pair of brackets for each dimension, where the type itself only counts them.
mod spelled {
    use crate::framework::syntax::Syntax;

    #[derive(Syntax)]
    #[syntax("{base}{dimensions:joined}")]
    pub struct Type {
        pub base: super::Base,
        pub dimensions: Vec<Dimension>,
    }

    #[derive(Clone, Syntax)]
    #[syntax("[]")]
    pub struct Dimension {}
}

impl Syntax for Type {
    fn write(&self, out: &mut dyn Writer) {
        let dimensions = vec![spelled::Dimension {}; self.dimensions as usize];
        spelled::Type { base: self.base, dimensions }.write(out);
    }

    fn read(input: &mut dyn Reader) -> Read<Type> {
        let spelled::Type { base, dimensions } = spelled::Type::read(input)?;
        Ok(Type { base, dimensions: dimensions.len() as u32 })
    }

    fn describe(grammar: &mut Grammar) -> String {
        spelled::Type::describe(grammar)
    }
}
