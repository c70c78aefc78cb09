//! Names that stay readable, and yet differ.

use dana_ir::Name;
use rustc_hash::FxHashMap;

/// Hands out each name once: `f` the first time, then `f.2`, `f.3` and so on.
#[derive(Default)]
pub struct UniqueNames {
    /// How often each stem has been asked for.
    counts: FxHashMap<Name, u32>,
}

impl UniqueNames {
    /// Any number that the name already ends in is dropped.
    pub fn claim(&mut self, name: Name) -> Name {
        let stem = name.numbered(0);
        let count = self.counts.entry(stem).or_default();
        *count += 1;
        if *count == 1 { stem } else { stem.numbered(*count) }
    }
}

/// The stem with the highest number that it has among the names. Any higher number is free.
pub fn highest_numbered(stem: &str, names: impl Iterator<Item = Name>) -> Name {
    let stem = Name::new(stem);
    let numbers = names.filter(|name| name.numbered(0) == stem).map(Name::number);
    stem.numbered(numbers.max().unwrap_or(0))
}
