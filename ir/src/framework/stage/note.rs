//! Notes: fields that only some stages have, as gates make forms that only some stages have.
//!
//! An x86 block has the field `live_in: Note<S::Liveness, Vec<Virtual>>`. Where the stage sets
//! `Liveness` to `Has`, that is like an `Option` of the list. Where it is `Lacks`, it is always
//! empty.

use std::fmt::{self, Debug};

use super::gate::{Gate, Has, Room};

/// An annotation that only some stages have room for, such as the result of an analysis.
pub struct Note<G: Gate, T: Send + Sync>(G::Room<T>);

impl<T: Send + Sync> Note<Has, T> {
    pub fn new(note: T) -> Self {
        Note(Some(note))
    }
}

impl<G: Gate, T: Send + Sync> Note<G, T> {
    /// The note, if the stage has room for it.
    pub fn where_possible(note: Option<T>) -> Self {
        Note(Room::holding(note))
    }

    pub fn get(&self) -> Option<&T> {
        self.0.contents()
    }

    pub fn take(&mut self) -> Option<T> {
        self.0.empty()
    }

    /// Moves the note to another stage, which drops it if it has no room.
    pub fn carry<After: Gate>(mut self) -> Note<After, T> {
        Note::where_possible(self.take())
    }
}

impl<G: Gate, T: Send + Sync> Default for Note<G, T> {
    fn default() -> Self {
        Note::where_possible(None)
    }
}

impl<G: Gate, T: Send + Sync + Clone> Clone for Note<G, T> {
    fn clone(&self) -> Self {
        Note::where_possible(self.get().cloned())
    }
}

impl<G: Gate, T: Send + Sync + Debug> Debug for Note<G, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.get().fmt(f)
    }
}
