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
        for block in function.each_block_mut() {
            remove_dead_stores(&mut block.code, view);
        }
    });
    remove_unnamed_objects(&mut program);
    program
}

/// A store further on in the block, with nothing before it that may read its place.
struct LaterStore {
    address: Address,
    ty: Type,
    regions: Regions,
}

/// Goes backward through a block, with the places that are about to be overwritten.
fn remove_dead_stores(code: &mut Vec<Inst>, view: View) {
    let mut later_stores: Vec<LaterStore> = Vec::new();
    for inst in std::mem::take(code).into_iter().rev() {
        let effects = view.effects(&inst);
        later_stores.retain(|later| !later.regions.meets(effects.reads));
        if may_collect(&inst) {
            later_stores.retain(|later| later.ty != Type::ADDRESS);
        }
        if let Inst::Store { ty, address, .. } = inst {
            if later_stores.iter().any(|later| later.address == address && later.ty == ty) {
                continue;
            }
            if later_stores.len() < REMEMBERED {
                later_stores.push(LaterStore { address, ty, regions: effects.writes });
            }
        }
        if !writes_unread_object(&inst, view) {
            code.push(inst);
        }
    }
    code.reverse();
}

/// Whether it stores into, or clears, an object that the program never reads.
fn writes_unread_object(inst: &Inst, view: View) -> bool {
    let written = match inst {
        Inst::Store { address, .. } => view.survey.object(address.base),
        _ => view.cleared_by(inst),
    };
    let Some(object) = written else { return false };
    let usage = view.usage(object);
    !usage.is_read && !usage.is_exposed
}

fn remove_unnamed_objects(program: &mut Program<Ssa>) {
    let mut named_anywhere = FxHashSet::default();
    for function in &mut program.functions {
        let mut named_here = FxHashSet::default();
        function.blocks.each_operand(&mut |operand| {
            if let Some(object) = Object::named_by(operand) {
                named_here.insert(object);
            }
        });
        function.slots.retain(|slot| named_here.contains(&Object::Slot(slot.name)));
        named_anywhere.extend(named_here);
    }
    program.globals.retain(|global| named_anywhere.contains(&Object::Global(global.name)));
}
