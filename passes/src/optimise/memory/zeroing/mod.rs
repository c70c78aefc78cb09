//! Clears only the part of an array that has been written since it was last cleared.
//!
//! A local array starts as zeros on every call, and is often declared far larger than most calls
//! need. Once it is a global it keeps its contents between calls, so a high-water *mark* can say
//! how far it is dirty. A loop that walks along the array moves the mark just once, at whichever
//! end its index is highest.
//!
//! ```text
//! clear(a, 80000)                     clear(a, min(mark, 80000)); mark := 0
//! loop:                               loop:
//!   a[k] := …; k := k + 1               a[k] := …; k := k + 1
//!                                     mark := max(mark, 4*k + 4)
//! ```
//!
//! An array that some loop writes in any other order is cleared whole, as before. A very small one
//! is cleared by a few stores, which is quicker than any call.

mod marks;
mod reach;
mod rewrite;
mod writes;

use dana_ir::cfg::*;
use dana_ir::scalar::{Global, Type};
use rustc_hash::FxHashMap;

use self::marks::candidates;
use self::rewrite::{raise_marks, shorten_clears};
use self::writes::find_writes;
use crate::analysis::function_id::FunctionId;
use crate::optimise::edit::Surveyed;
use crate::optimise::ssa::restore_ssa;

pub fn zeroing(program: Program<Ssa>) -> Program<Ssa> {
    let surveyed = Surveyed::new(program);
    let mut marks = candidates(&surveyed);

    // Any function may rule an array out, so all are read before any is changed.
    let mut reaches = FxHashMap::default();
    for (id, function) in FunctionId::enumerate(&surveyed.program.functions) {
        let found = find_writes(function, &surveyed.flows[id], surveyed.view(id), &mut marks);
        reaches.insert(function.name, found);
    }

    let mut program = surveyed.each(|function, flow, view| {
        let own_reaches = &reaches[&function.name];
        raise_marks(function, flow, own_reaches, &marks);
        shorten_clears(function, view, &marks);
        let has_new_blocks = function.blocks.len() > flow.cfg.block_count();
        if has_new_blocks {
            restore_ssa(function);
        }
    });
    for name in marks.into_values() {
        program.globals.push(Global { name, size: Type::I64.bytes(), bytes: Default::default() });
    }
    program
}
