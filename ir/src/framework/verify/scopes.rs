//! Which names are in scope, in a tree where no name may be declared twice.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::common::name::Name;

/// It remembers a name even after its scope has closed, so as to notice a second declaration.
pub struct Scopes<Meaning = (), Key = Name> {
    /// Every name so far, with its meaning for as long as it is in scope.
    declared: FxHashMap<Key, Option<Meaning>>,
    /// The names in scope, outermost first.
    in_scope: Vec<Key>,
    /// Where each open scope starts in that list.
    starts: Vec<usize>,
}

impl<Meaning, Key> Default for Scopes<Meaning, Key> {
    fn default() -> Self {
        Scopes { declared: FxHashMap::default(), in_scope: Vec::new(), starts: Vec::new() }
    }
}

impl<Meaning: Copy, Key: Copy + Eq + Hash> Scopes<Meaning, Key> {
    pub fn open(&mut self) {
        self.starts.push(self.in_scope.len());
    }

    pub fn close(&mut self) {
        let start = self.starts.pop().expect("a scope is open");
        for name in self.in_scope.drain(start..) {
            self.declared.insert(name, None);
        }
    }

    /// Adds the name to the innermost scope, and tells whether this is its first declaration.
    pub fn declare(&mut self, name: Key, meaning: Meaning) -> bool {
        self.in_scope.push(name);
        self.declared.insert(name, Some(meaning)).is_none()
    }

    pub fn meaning(&self, name: Key) -> Option<Meaning> {
        self.declared.get(&name).copied().flatten()
    }

    pub fn contains(&self, name: Key) -> bool {
        self.meaning(name).is_some()
    }
}
