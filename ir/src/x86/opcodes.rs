//! The operations, widths and condition codes that the compiler uses.

use crate::common::scalar::Type;
use crate::framework::syntax::Syntax;

/// The width of an operation, in bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Syntax)]
#[non_exhaustive]
pub enum Size {
    #[syntax("8")]
    Byte,
    #[syntax("16")]
    Word,
    #[syntax("32")]
    Dword,
    #[syntax("64")]
    Qword,
}

impl Size {
    #[inline]
    pub fn bytes(self) -> u32 {
        1 << self as u32
    }
}

impl From<Type> for Size {
    fn from(ty: Type) -> Size {
        match ty.bytes() {
            1 => Size::Byte,
            2 => Size::Word,
            4 => Size::Dword,
            _ => Size::Qword,
        }
    }
}

/// An operation with a destination and a source, of which at most one is memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Syntax)]
pub enum BinaryOp {
    /// Loads a constant, loads, stores, or copies part of a register.
    Mov,
    /// These widen a source of the given width to the instruction's own.
    Movzx8,
    Movzx16,
    Movsx8,
    Movsx16,
    Movsx32,
    /// Takes the address of its source.
    Lea,
    Add,
    Sub,
    Imul,
    And,
    Or,
    Xor,
    /// A shift's count is a constant or `rcx`.
    Shl,
    Shr,
    Sar,
    /// These two only set the flags.
    Cmp,
    Test,

    /// Loads or stores a float. Like the next six, it is the `ss` form at 32 bits and `sd` at 64.
    Fmov,
    Fadd,
    Fsub,
    Fmul,
    Fdiv,
    Fsqrt,
    /// `ucomis`: sets the flags as an unsigned `cmp` would, and for a NaN sets zero, carry and
    /// parity.
    Fcmp,
    /// Copies bits between an integer register and a float register.
    Movq,
    /// In these four, the instruction's width is that of the integer.
    Cvtsi2ss,
    Cvtsi2sd,
    Cvttss2si,
    Cvttsd2si,
    /// In these two, it is that of the source.
    Cvtss2sd,
    Cvtsd2ss,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Syntax)]
pub enum UnaryOp {
    Neg,
    Not,
    /// Divides `rdx:rax`, and leaves the quotient in `rax` and the remainder in `rdx`.
    Div,
    Idiv,
    Push,
    Pop,
}

/// A question about the flags. In the order of their numbers in machine code, each beside its
/// opposite.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Syntax)]
#[rustfmt::skip]
pub enum Condition {
    O, No, B, Ae, E, Ne, Be, A, S, Ns, P, Np, L, Ge, Le, G,
}

impl Condition {
    pub fn opposite(self) -> Condition {
        <Condition as crate::framework::syntax::Word>::ALL[self as usize ^ 1]
    }
}
