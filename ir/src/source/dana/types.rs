//! Dana's types, spelled as in the source.

use std::fmt;

use thin_vec::{ThinVec, thin_vec};

use crate::framework::syntax::{self, Syntax};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
pub enum Base {
    Int,
    Byte,
    /// What comparisons, `and`, `or` and `not` give. No variable has this type.
    Condition,
}

#[derive(Clone, Debug, PartialEq, Eq, Syntax)]
#[syntax("{base}{dimensions:joined}")]
pub struct Type {
    pub base: Base,
    /// Outermost first; none for a scalar. Every expression has a type, so this list is just one
    /// word.
    pub dimensions: ThinVec<Dimension>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
#[syntax("[{length?}]")]
pub struct Dimension {
    /// A parameter may leave its first dimension open.
    pub length: Option<u32>,
}

impl Type {
    pub const INT: Type = Type::scalar(Base::Int);
    pub const BYTE: Type = Type::scalar(Base::Byte);
    pub const CONDITION: Type = Type::scalar(Base::Condition);

    pub const fn scalar(base: Base) -> Type {
        Type { base, dimensions: ThinVec::new() }
    }

    pub fn bytes(length: Option<u32>) -> Type {
        Type { base: Base::Byte, dimensions: thin_vec![Dimension { length }] }
    }

    pub fn is_array(&self) -> bool {
        !self.dimensions.is_empty()
    }

    /// The type of an array's elements.
    pub fn element(&self) -> Option<Type> {
        Some(Type { base: self.base, dimensions: self.dimensions.get(1..)?.into() })
    }

    /// An array's length, unless it is open.
    pub fn length(&self) -> Option<u32> {
        self.dimensions.first()?.length
    }

    /// The bytes that a value takes, counting an open dimension as one element.
    pub fn size(&self) -> u64 {
        let lengths = self.dimensions.iter().filter_map(|dimension| dimension.length);
        lengths.fold(if self.base == Base::Int { 4 } else { 1 }, |size, length| {
            size.saturating_mul(length.into())
        })
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&syntax::to_text(self))
    }
}
