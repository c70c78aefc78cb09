//! The variables of the CFG, which become the virtual registers of x86.

use std::ops::{Index, IndexMut};

use la_arena::{Arena, Idx, RawIdx};

use crate::common::name::Name;

/// A variable of one function: a small index in memory, a name in snapshots.
///
/// Reading a snapshot numbers temporaries as they appear, so a pass must not let the order of
/// their indices reach its output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(Rust, packed(2))] // Spares each x86 operand eight bytes of padding.
pub struct Temp(Idx<Name>);

impl Temp {
    #[inline]
    pub fn index(self) -> usize {
        self.0.into_raw().into_u32() as usize
    }

    pub fn from_index(index: usize) -> Temp {
        Temp(Idx::from_raw(RawIdx::from_u32(index as u32)))
    }
}

/// The names of a function's temporaries, which all differ.
#[derive(Clone, Debug, Default)]
pub struct Temps {
    names: Arena<Name>,
    highest_number: u32,
}

impl Temps {
    /// Adds a temporary under a name that the caller knows to be unused.
    #[inline]
    pub fn add(&mut self, name: Name) -> Temp {
        self.highest_number = self.highest_number.max(name.number());
        Temp(self.names.alloc(name))
    }

    /// Adds a temporary named like `like`, with a number that no other has.
    #[inline]
    pub fn fresh(&mut self, like: Name) -> Temp {
        self.add(like.numbered(self.highest_number + 1))
    }

    #[inline]
    pub fn name(&self, temp: Temp) -> Name {
        self.names[temp.0]
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = Temp> + use<> {
        (0..self.len()).map(Temp::from_index)
    }

    /// A table with the same value for every temporary so far.
    pub fn map<T: Clone>(&self, value: T) -> TempMap<T> {
        TempMap(vec![value; self.len()])
    }
}

/// A value for each of a function's temporaries.
#[derive(Clone, Debug)]
pub struct TempMap<T>(Vec<T>);

impl<T> Default for TempMap<T> {
    fn default() -> Self {
        TempMap(Vec::new())
    }
}

impl<T> TempMap<T> {
    /// Whether the temporary is old enough to have a value here.
    pub fn covers(&self, temp: Temp) -> bool {
        temp.index() < self.0.len()
    }

    /// Sets the value of a temporary, which may be newer than the table. Any between get the
    /// default.
    pub fn insert(&mut self, temp: Temp, value: T)
    where
        T: Default,
    {
        if !self.covers(temp) {
            self.0.resize_with(temp.index() + 1, T::default);
        }
        self[temp] = value;
    }
}

impl<T> Index<Temp> for TempMap<T> {
    type Output = T;

    fn index(&self, temp: Temp) -> &T {
        &self.0[temp.index()]
    }
}

impl<T> IndexMut<Temp> for TempMap<T> {
    fn index_mut(&mut self, temp: Temp) -> &mut T {
        &mut self.0[temp.index()]
    }
}
