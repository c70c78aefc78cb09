//! What is known of each temporary during a walk of the dominator tree.

use std::ops::Index;

use dana_ir::{Temp, TempMap};

use super::dominators::Dominators;

/// A table whose changes last only as long as the walk stays under the block that made them.
pub struct Scoped<T> {
    values: TempMap<T>,
    /// The old values, each with the block that replaced it.
    undo: Vec<(usize, Temp, T)>,
    block: usize,
}

impl<T> Scoped<T> {
    pub fn new(values: TempMap<T>) -> Self {
        Scoped { values, undo: Vec::new(), block: 0 }
    }

    /// Moves on to the next block of [`Dominators::preorder`].
    pub fn enter(&mut self, block: usize, dominators: &Dominators) {
        while let Some((_, temp, old)) =
            self.undo.pop_if(|(owner, ..)| !dominators.dominates(*owner, block))
        {
            self.values[temp] = old;
        }
        self.block = block;
    }

    /// The temporaries that were set since the walk was in that block, the latest first.
    pub fn set_below(&self, block: usize) -> impl Iterator<Item = Temp> {
        self.undo.iter().rev().take_while(move |it| it.0 > block).map(|it| it.1)
    }

    pub fn leave_all(&mut self) {
        self.undo.drain(..).rev().for_each(|(_, temp, old)| self.values[temp] = old);
    }

    /// For a temporary's own assignment, outside whose scope nobody asks about it.
    pub fn define(&mut self, temp: Temp, value: T) {
        self.values[temp] = value;
    }

    pub fn set(&mut self, temp: Temp, value: T) {
        self.undo.push((self.block, temp, std::mem::replace(&mut self.values[temp], value)));
    }
}

impl<T> Index<Temp> for Scoped<T> {
    type Output = T;

    fn index(&self, temp: Temp) -> &T {
        &self.values[temp]
    }
}
