//! What is known of each temporary during a walk of the dominator tree.

use std::ops::Index;

use dana_ir::{Temp, TempMap};

use super::block_id::BlockId;
use super::dominators::Dominators;

/// A table whose changes last only as long as the walk stays under the block that made them. In
/// effect it has a stack of values for each temporary, as a symbol table has for nested scopes.
pub struct Scoped<T> {
    values: TempMap<T>,
    changes: Vec<Change<T>>,
    current: BlockId,
}

struct Change<T> {
    made_in: BlockId,
    temp: Temp,
    old_value: T,
}

impl<T> Scoped<T> {
    pub fn new(values: TempMap<T>) -> Self {
        Scoped { values, changes: Vec::new(), current: BlockId::ENTRY }
    }

    /// Moves on to the next block of [`Dominators::preorder`].
    pub fn enter(&mut self, block: BlockId, dominators: &Dominators) {
        let is_out_of_scope = |change: &mut Change<T>| !dominators.dominates(change.made_in, block);
        while let Some(change) = self.changes.pop_if(is_out_of_scope) {
            self.values[change.temp] = change.old_value;
        }
        self.current = block;
    }

    pub fn leave_all(&mut self) {
        while let Some(change) = self.changes.pop() {
            self.values[change.temp] = change.old_value;
        }
    }

    pub fn set(&mut self, temp: Temp, value: T) {
        let old_value = std::mem::replace(&mut self.values[temp], value);
        self.changes.push(Change { made_in: self.current, temp, old_value });
    }

    /// Sets it for good. That suits a temporary's own assignment, outside whose scope nobody asks.
    pub fn define(&mut self, temp: Temp, value: T) {
        self.values[temp] = value;
    }

    /// The temporaries that were set since the walk was in that block, the latest first.
    pub fn set_below(&self, block: BlockId) -> impl Iterator<Item = Temp> {
        let latest_first = self.changes.iter().rev();
        latest_first.take_while(move |change| change.made_in > block).map(|change| change.temp)
    }
}

impl<T> Index<Temp> for Scoped<T> {
    type Output = T;

    fn index(&self, temp: Temp) -> &T {
        &self.values[temp]
    }
}
