//! How a dynamic value lies in one 64-bit word: what compiled code and the library agree on.
//!
//! | Low bits | The value | The rest of the word |
//! |---|---|---|
//! | `0` | an integer that fits in 63 bits | the integer |
//! | `001` | an array | the address of: header, capacity, vector, table |
//! | `011` | a string | the address of a text |
//! | `101` | a larger integer, a real, a function or a tuple | the address of: header, payload |
//! | `111` | none, false or true | which |
//!
//! Every object starts at a multiple of eight, which is what leaves an address three bits to spare.

/// The bits that hold the tag, unless the lowest is zero.
pub const TAG_MASK: u64 = 0b111;
pub const ARRAY_TAG: u64 = 0b001;
pub const STRING_TAG: u64 = 0b011;
pub const BOX_TAG: u64 = 0b101;

pub const NONE: u64 = 0b00111;
/// Not a value: it marks a key that an array's vector has room for, but that the array lacks.
pub const MISSING: u64 = 0b10111;
/// Also the mask for both booleans: no other word has all of these bits.
pub const FALSE: u64 = 0b01111;
pub const TRUE: u64 = 0b11111;

/// What a box holds. This is the first byte of its header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Boxed {
    /// The payload is an `i64` too large to be small.
    Integer = 1,
    /// The payload is an `f64`.
    Real,
    /// The payload is a closure, and the header counts its parameters.
    Function,
    /// The header counts elements, and the payload has two words for each: its name and its value.
    /// A name is the address of a text, the same address wherever the name occurs; or else zero.
    Tuple,
}

impl Boxed {
    pub const fn header(self, count: u64) -> u64 {
        count << COUNT_SHIFT | self as u64
    }
}

/// Offset of the byte of a header that is set while its array or tuple is being printed.
pub(super) const MARK: u64 = 1;
pub(super) const COUNT_SHIFT: u32 = 16;

/// Offset of a box's payload.
pub const PAYLOAD: u64 = 8;
/// The bytes in one element of a tuple.
pub const ELEMENT: u64 = 16;
/// Offset of the value in an element, after its name.
pub const ELEMENT_VALUE: u64 = 8;

/// Offset of an array's capacity, as a small integer: its vector has a place for each key up to
/// that.
pub const CAPACITY: u64 = 8;
/// Offset of the address of an array's vector.
pub const VECTOR: u64 = 16;
/// Offset of the address of the table that has an array's higher keys, or of zero if there are
/// none.
pub(super) const TABLE: u64 = 24;
/// Offset of the vector that a new array starts with, in the same object.
pub const FIRST_VECTOR: u64 = 32;

/// The word for an integer, if it fits in one.
pub const fn small(integer: i64) -> Option<u64> {
    match integer.checked_mul(2) {
        Some(doubled) => Some(doubled as u64),
        None => None,
    }
}
