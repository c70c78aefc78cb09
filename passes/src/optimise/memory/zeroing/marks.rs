//! The arrays that might be worth a mark.

use dana_ir::{IndexMap, Name};
use rustc_hash::FxHashSet;

use crate::analysis::function_id::FunctionId;
use crate::analysis::memory::Object;
use crate::optimise::edit::Surveyed;

/// From this many bytes, a mark is worth keeping.
const LARGE: u32 = 1024;

/// For each array, the global that is its mark: how many of its first bytes may be other than zero.
pub type Marks = IndexMap<Name, Name>;

/// The large globals that start as zeros, are cleared whole and are not exposed.
pub fn candidates(surveyed: &Surveyed) -> Marks {
    let mut cleared = FxHashSet::default();
    for (id, function) in FunctionId::enumerate(&surveyed.program.functions) {
        let view = surveyed.view(id);
        for inst in function.code() {
            if let Some(object) = view.cleared_by(inst)
                && !view.usage(object).is_exposed
            {
                cleared.insert(object);
            }
        }
    }

    let globals = &surveyed.program.globals;
    let taken: FxHashSet<Name> = globals.iter().map(|global| global.name).collect();
    let mut marks = Marks::default();
    for global in globals {
        let starts_as_zeros = global.bytes.0.is_empty();
        let is_cleared = cleared.contains(&Object::Global(global.name));
        if global.size >= LARGE && starts_as_zeros && is_cleared {
            let mark = Name::new("mark").within(global.name);
            if !taken.contains(&mark) {
                marks.insert(global.name, mark);
            }
        }
    }
    marks
}
