//! Moves variables from memory to temporaries, where nothing needs their address any more.
//!
//! This is register promotion, and for an array, scalar replacement. A variable is in memory
//! because it was passed by reference or shared with an inner function. Once those calls are
//! inlined, all that is left is loads and stores at fixed places. Each place becomes a variable,
//! which starts as zero, and building SSA does the rest.
//!
//! ```text
//! store i32 [slot:n] = 5             %n.1: i32 = 0
//! %x: i32 = load [slot:n]            %n.2: i32 = 5
//!                                    %x: i32 = %n.2
//! ```
//!
//! A global qualifies too, if just one function uses it and no call needs what the last one left
//! there.

mod rewrite;
mod uses;

use dana_ir::Name;
use dana_ir::cfg::*;
use rustc_hash::FxHashSet;

use self::rewrite::rewrite;
use self::uses::{Uses, find_uses};
use crate::analysis::memory::{Object, View};
use crate::optimise::edit::each_with_memory;
use crate::optimise::ssa::restore_ssa;

pub fn promote(program: Program<Ssa>) -> Program<Ssa> {
    let zeroed = program.globals.iter().filter(|global| global.bytes.0.is_empty());
    let start = Start { entry: program.entry, zeroed: zeroed.map(|global| global.name).collect() };
    each_with_memory(program, |function, _, view| {
        let mut objects = find_uses(function, view);
        objects.retain(|&object, uses| can_promote(object, uses, function.name, &start, view));
        if !objects.is_empty() {
            rewrite(function, &objects, view);
            restore_ssa(function);
        }
    })
}

/// How the program starts.
struct Start {
    entry: Name,
    /// The globals that are all zeros then.
    zeroed: FxHashSet<Name>,
}

fn can_promote(object: Object, uses: &Uses, function: Name, start: &Start, view: View) -> bool {
    let usage = view.usage(object);
    if uses.needs_address || usage.is_exposed {
        return false;
    }
    let Object::Global(global) = object else { return true };
    let calls = &view.memory.calls;
    let is_private = usage.users <= 1 && !calls.may_overlap(function);
    let runs_once = function == start.entry && calls.is_never_called(function);
    let is_zero_on_entry = runs_once && start.zeroed.contains(&global);
    is_private && (uses.is_set_first || is_zero_on_entry)
}
