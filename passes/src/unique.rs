//! Names that stay readable, and yet differ.

use dana_ir::Name;
use rustc_hash::FxHashMap;

/// Hands out each name once: `f` the first time, then `f.2`, `f.3` and so on.
#[derive(Default)]
pub struct UniqueNames {
    counts: FxHashMap<Name, u32>,
}

impl UniqueNames {
    pub fn claim(&mut self, name: Name) -> Name {
        let count =
            self.counts.entry(name.numbered(0)).and_modify(|count| *count += 1).or_insert(1);
        name.numbered(if *count == 1 { 0 } else { *count })
    }
}
