//! The memory that has a name: objects, how they are used, and the fixed places inside them.

use dana_ir::Name;
use dana_ir::cfg::{Address, Operand};
use dana_ir::scalar::Type;

use super::regions::Regions;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Object {
    Global(Name),
    Slot(Name),
}

impl Object {
    pub fn named_by(operand: Operand) -> Option<Object> {
        match operand {
            Operand::Global(name) => Some(Object::Global(name)),
            Operand::Slot(name) => Some(Object::Slot(name)),
            _ => None,
        }
    }

    pub fn operand(self) -> Operand {
        match self {
            Object::Global(name) => Operand::Global(name),
            Object::Slot(name) => Operand::Slot(name),
        }
    }

    /// A name for a temporary that stands in for it.
    pub fn short_name(self) -> Name {
        let (Object::Global(name) | Object::Slot(name)) = self;
        name.shortened()
    }
}

/// How one function uses an object, or how the whole program does.
#[derive(Clone, Default)]
pub struct Usage {
    pub size: u32,
    pub regions: Regions,
    /// Whether it is read, and written, through an address that is known to lie in it.
    pub is_read: bool,
    pub is_written: bool,
    /// Whether its address escapes: goes where we do not follow it.
    pub is_exposed: bool,
    /// How many functions name it.
    pub users: u32,
}

impl Usage {
    pub(super) fn of_size(size: u32) -> Usage {
        Usage { size, ..Usage::default() }
    }

    /// Takes in one more function's use.
    pub(super) fn add(&mut self, other: &Usage) {
        self.is_read |= other.is_read;
        self.is_written |= other.is_written;
        self.is_exposed |= other.is_exposed;
        self.users += 1;
    }

    pub fn may_change(&self) -> bool {
        self.is_written || self.is_exposed
    }
}

/// A fixed place inside an object, such as a variable. It is always safe to read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cell {
    pub object: Object,
    pub offset: i32,
    pub ty: Type,
}

impl Cell {
    pub fn address(self) -> Address {
        Address { offset: self.offset, ..self.object.operand().into() }
    }

    /// Whether they are different cells with a byte in common.
    pub fn clashes_with(self, other: Cell) -> bool {
        self != other
            && self.object == other.object
            && bytes_overlap(self.offset, self.ty, other.offset, other.ty)
    }
}

/// Whether values at those offsets from one address have a byte in common.
pub(super) fn bytes_overlap(offset: i32, ty: Type, other_offset: i32, other_ty: Type) -> bool {
    let end = i64::from(offset) + i64::from(ty.bytes());
    let other_end = i64::from(other_offset) + i64::from(other_ty.bytes());
    i64::from(offset) < other_end && i64::from(other_offset) < end
}
