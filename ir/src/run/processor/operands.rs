//! Reading and writing registers, flags and memory, with an eye out for what is undefined.

use super::flags::Flags;
use super::ops::{Address, Op, Place};
use crate::run::cell::Cell;
use crate::run::halt::{Halt, Step, crash};
use crate::run::machine::Machine;
use crate::run::undefined::{self, JUNK, is_undefined};
use crate::x86::{Condition, Size};

pub type Processor<'a, 'w> = Machine<'a, 'w, Op>;

/// How many of a register's 64 bits lie above a value of this width.
#[inline(always)]
pub fn spare(size: Size) -> u32 {
    64 - 8 * size.bytes()
}

#[inline(always)]
pub fn unsigned(value: u64, size: Size) -> u64 {
    value & u64::MAX >> spare(size)
}

#[inline(always)]
pub fn signed(value: u64, size: Size) -> i64 {
    (value << spare(size)) as i64 >> spare(size)
}

impl Processor<'_, '_> {
    /// A value to compute with.
    #[inline(always)]
    pub fn read(&mut self, place: Place, size: Size) -> Step<u64> {
        let value = self.read_any(place, size)?;
        if is_undefined(value) {
            Err(undefined_read(place, value))
        } else {
            Ok(unsigned(value, size))
        }
    }

    /// A value that is only to be copied.
    #[inline(always)]
    pub fn read_any(&mut self, place: Place, size: Size) -> Step<u64> {
        match place {
            Place::Cell(cell) => Ok(self.thread.cells[cell]),
            Place::Memory(address) => self.load(self.locate(address)?, size.bytes()),
        }
    }

    #[inline(always)]
    pub fn register(&self, cell: Cell) -> Step<u64> {
        let value = self.thread.cells[cell];
        if is_undefined(value) { Err(undefined_read(Place::Cell(cell), value)) } else { Ok(value) }
    }

    #[inline(always)]
    pub fn locate(&self, address: Address) -> Step<u64> {
        let distance = self.register(address.index)?.wrapping_mul(address.scale.into());
        let base = self.register(address.base)?;
        Ok(base.wrapping_add(distance).wrapping_add_signed(address.offset.into()))
    }

    /// Writing 32 bits of a register clears the rest, while writing 8 or 16 keeps it.
    #[inline(always)]
    pub fn write(&mut self, place: Place, size: Size, value: u64) -> Step {
        let cell = match place {
            Place::Cell(cell) => cell,
            Place::Memory(address) => {
                return self.store(self.locate(address)?, size.bytes(), value);
            }
        };
        let mut value = unsigned(value, size);
        if size < Size::Dword {
            let old = self.thread.cells[cell];
            let old = if is_undefined(old) { JUNK } else { old };
            value |= old ^ unsigned(old, size);
        }
        if cell == Cell::STACK_POINTER {
            return self.set_stack_pointer(value);
        }
        self.thread.cells[cell] = value;
        Ok(())
    }

    /// Writes with no regard to the old value. The allocator is free to give such a virtual
    /// register a new location, so whatever lay above a narrow value is lost.
    #[inline(always)]
    pub fn overwrite(&mut self, place: Place, size: Size, value: u64) -> Step {
        if let (Place::Cell(cell), Size::Byte | Size::Word) = (place, size)
            && cell.as_real().is_none()
        {
            self.thread.cells[cell] = JUNK;
        }
        self.write(place, size, value)
    }

    #[inline(always)]
    pub fn set_flags(&mut self, flags: Flags) {
        self.thread.cells[Cell::FLAGS] = flags.bits;
    }

    #[inline(always)]
    pub fn holds(&self, condition: Condition) -> Step<bool> {
        let flags = Flags { bits: self.thread.cells[Cell::FLAGS] };
        flags.satisfy(condition).ok_or_else(|| undefined_flags(condition))
    }

    #[inline]
    pub fn push(&mut self, value: u64) -> Step {
        let top = self.thread.cells[Cell::STACK_POINTER] - 8;
        self.set_stack_pointer(top)?;
        self.store(top, 8, value)
    }

    #[inline]
    pub fn pop(&mut self) -> Step<u64> {
        let top = self.thread.cells[Cell::STACK_POINTER];
        let value = self.load(top, 8)?;
        self.set_stack_pointer(top + 8).map(|()| value)
    }
}

#[cold]
fn undefined_read(place: Place, value: u64) -> Box<Halt> {
    let place = match place {
        Place::Cell(cell) => {
            cell.as_real().map_or("a virtual register".into(), |real| format!("`{real}`"))
        }
        Place::Memory(_) => "memory".into(),
    };
    crash(format!("{place} is read, but holds {}", undefined::explain(value)))
}

#[cold]
fn undefined_flags(condition: Condition) -> Box<Halt> {
    crash(format!(
        "the condition `{condition}` reads flags that are undefined: nothing has set them, \
         or a call, multiplication, division or shift has spoilt them since"
    ))
}
