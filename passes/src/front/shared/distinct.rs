//! Names that are in no scope, and need only differ among themselves: a struct's fields, say.

use dana_ir::diagnostic::Report;
use dana_ir::{Loc, Name};
use rustc_hash::FxHashMap;

use super::scopes::report_duplicate;

#[derive(Default)]
pub struct DistinctNames {
    seen: FxHashMap<Name, Loc>,
}

impl DistinctNames {
    /// Reports the name if it has been added before.
    pub fn add(&mut self, name: Name, loc: Loc, report: &mut Report) {
        if let Some(earlier) = self.seen.insert(name, loc) {
            report_duplicate(name, loc, earlier, report);
        }
    }
}
