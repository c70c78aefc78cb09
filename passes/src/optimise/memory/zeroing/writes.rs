//! Finds every write to an array that has a mark.

use std::cell::LazyCell;

use dana_ir::cfg::*;

use super::marks::Marks;
use super::reach::{Finder, Reach};
use crate::analysis::block_id::BlockId;
use crate::analysis::control_flow::ControlFlow;
use crate::analysis::memory::{Object, View};

/// The reach of each, in order. An array loses its mark if we cannot tell that of some write.
pub fn find_writes(
    function: &Function<Ssa>,
    flow: &ControlFlow,
    view: View,
    marks: &mut Marks,
) -> Vec<Reach> {
    // Few functions write such an array, so this is made when it is first needed.
    let finder = LazyCell::new(|| Finder::new(function, flow));
    let mut reaches: Vec<Reach> = Vec::new();
    for (id, block) in BlockId::enumerate(function.each_block()) {
        for (position, inst) in block.code.iter().enumerate() {
            for &pointer in written_pointers(inst, view) {
                if let Some(Object::Global(array)) = view.survey.object(pointer)
                    && marks.contains_key(&array)
                {
                    match finder.reach(array, inst, id, position) {
                        Some(reach) if flow.nest.is_reducible => reaches.push(reach),
                        _ => {
                            marks.swap_remove(&array);
                        }
                    }
                }
            }
        }
    }
    // The two sides of a branch often store to the same place.
    reaches.dedup_by(|later, earlier| *earlier == Reach { loc: earlier.loc, ..*later });
    reaches
}

/// The addresses through which the instruction may make something dirty.
fn written_pointers<'a>(inst: &'a Inst, view: View) -> &'a [Operand] {
    if let Inst::Store { address, .. } = inst {
        std::slice::from_ref(&address.base)
    } else if let Some(call) = inst.call()
        && view.cleared_by(inst).is_none()
        && !view.effects(inst).writes.is_empty()
    {
        &call.arguments
    } else {
        &[]
    }
}
