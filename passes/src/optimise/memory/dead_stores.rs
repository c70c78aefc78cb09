//! Removes the stores that nothing can read, and the slots and globals that nothing names.
//!
//! A store is dead if the program never reads its object, or if the same block stores there again
//! before anything might look. A failed check in between does not look: it ends the program.
//! The collector does look: a store of null may be what lets it free an object.
//!
//! ```text
//! store i32 [global:i] = 0            store i32 [global:i] = %n
//! store i32 [global:i] = %n
//! ```

use dana_ir::cfg::*;
use dana_ir::scalar::Type;
use rustc_hash::FxHashSet;

use crate::analysis::heap::may_collect;
use crate::analysis::memory::{Object, Regions, View};
use crate::optimise::edit::each_with_memory;

/// Only this many of the stores ahead are remembered, which keeps the time linear.
const REMEMBERED: usize = 16;

pub fn dead_stores(program: Program<Ssa>) -> Program<Ssa> {
    let mut program = each_with_memory(program, |function, _, view| {
        function.blocks.iter_mut().for_each(|block| sweep(&mut block.code, view));
    });
    let mut named = FxHashSet::default();
    for function in &mut program.functions {
        function.blocks.each_operand(&mut |operand| named.extend(Object::named_by(operand)));
        function.slots.retain(|slot| named.remove(&Object::Slot(slot.name)));
    }
    program.globals.retain(|global| named.contains(&Object::Global(global.name)));
    program
}

/// Goes backward, with the places that are about to be overwritten.
fn sweep(code: &mut Vec<Inst>, view: View) {
    let is_never_read =
        |object: Object| !view.usage(object).is_read && !view.usage(object).is_exposed;
    let mut doomed: Vec<((Address, Type), Regions)> = Vec::new();
    code.reverse();
    code.retain(|inst| {
        let effects = view.effects(inst);
        doomed.retain(|(_, regions)| !regions.meets(effects.reads));
        if may_collect(inst) {
            doomed.retain(|((_, ty), _)| *ty != Type::ADDRESS);
        }
        let Inst::Store { ty, address, .. } = *inst else {
            return !view.cleared_by(inst).is_some_and(is_never_read);
        };
        let is_overwritten = doomed.iter().any(|(place, _)| *place == (address, ty));
        if !is_overwritten && doomed.len() < REMEMBERED {
            doomed.push(((address, ty), effects.writes));
        }
        !is_overwritten && !view.survey.object(address.base).is_some_and(is_never_read)
    });
    code.reverse();
}
