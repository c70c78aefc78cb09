//! Donsus's types.

use std::fmt;

use crate::common::scalar;
use crate::framework::syntax::{self, Syntax};

/// A type that is not an array. The parser has turned `int32` into `int`, and `float` into `f32`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
pub enum Base {
    Int8,
    Int16,
    Int,
    Int64,
    U32,
    U64,
    F32,
    F64,
    Bool,
    String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
pub enum Type {
    /// An array that never changes.
    #[syntax("{base}[{length}].")]
    Static(Base, u32),
    /// An array whose length never changes.
    #[syntax("{base}[{length}]")]
    Fixed(Base, u32),
    #[syntax("{base}[]")]
    Dynamic(Base),
    #[syntax("{base}")]
    Scalar(Base),
}

impl Base {
    pub fn is_signed(self) -> bool {
        matches!(self, Base::Int8 | Base::Int16 | Base::Int | Base::Int64)
    }

    pub fn is_unsigned(self) -> bool {
        matches!(self, Base::U32 | Base::U64)
    }

    pub fn is_integer(self) -> bool {
        self.is_signed() || self.is_unsigned()
    }

    pub fn is_float(self) -> bool {
        matches!(self, Base::F32 | Base::F64)
    }

    pub fn is_number(self) -> bool {
        self.is_integer() || self.is_float()
    }

    /// How the machine holds it. A string is an address.
    pub fn scalar(self) -> scalar::Type {
        match self {
            Base::Int8 | Base::Bool => scalar::Type::I8,
            Base::Int16 => scalar::Type::I16,
            Base::Int | Base::U32 => scalar::Type::I32,
            Base::Int64 | Base::U64 | Base::String => scalar::Type::I64,
            Base::F32 => scalar::Type::F32,
            Base::F64 => scalar::Type::F64,
        }
    }
}

impl Type {
    pub const BOOL: Type = Type::Scalar(Base::Bool);

    /// The type itself, or that of its elements.
    pub fn base(self) -> Base {
        let (Type::Static(base, _)
        | Type::Fixed(base, _)
        | Type::Dynamic(base)
        | Type::Scalar(base)) = self;
        base
    }

    pub fn is_array(self) -> bool {
        !matches!(self, Type::Scalar(_))
    }

    /// Whether it is no array, and passes the test.
    pub fn is(self, test: fn(Base) -> bool) -> bool {
        matches!(self, Type::Scalar(base) if test(base))
    }

    /// The number of elements, if the type tells it.
    pub fn length(self) -> Option<u32> {
        if let Type::Static(_, length) | Type::Fixed(_, length) = self {
            Some(length)
        } else {
            None
        }
    }

    /// The bytes in all the elements, if the type tells their number, and otherwise zero.
    pub fn size(self) -> u64 {
        u64::from(self.length().unwrap_or(0)) * u64::from(self.base().scalar().bytes())
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&syntax::to_text(self))
    }
}
