//! A function, measured and made ready for inlining.

use dana_ir::Routine;
use dana_ir::cfg::*;

use crate::analysis::definitions::size_of;

pub struct Candidate {
    pub function: Function<Ssa>,
    /// What to inline instead, if its slots must be cleared.
    with_clearing: Option<Function<Ssa>>,
    pub size: usize,
    pub slot_bytes: u32,
    pub calls_itself: bool,
}

impl Candidate {
    pub fn new(function: Function<Ssa>, has_heap: bool) -> Candidate {
        // Blocks count too, or a tree of empty functions could double at every level.
        let size = size_of(&function.blocks).max(function.blocks.len() / 2);
        let slot_bytes = function.slots.iter().map(|slot| slot.size.next_multiple_of(8)).sum();
        let calls_itself = function.calls_of(function.name) > 0;
        let must_clear = has_heap && slot_bytes > 0;
        let with_clearing = if must_clear { Some(clearing_slots(function.clone())) } else { None };
        Candidate { function, with_clearing, size, slot_bytes, calls_itself }
    }

    /// What takes the place of a call.
    pub fn body(&self) -> &Function<Ssa> {
        self.with_clearing.as_ref().unwrap_or(&self.function)
    }
}

/// Before each `return`, clears every slot that is large enough to hold an address.
fn clearing_slots(mut function: Function<Ssa>) -> Function<Ssa> {
    for block in &mut function.blocks {
        let Exit::Return { loc, .. } = block.exit else { continue };
        for slot in function.slots.iter().filter(|slot| slot.size >= 8) {
            let arguments = vec![Operand::Slot(slot.name), Operand::Int(slot.size.into())];
            let call = Call { callee: Callee::Library(Routine::Clear), arguments };
            block.code.push(Inst::Call { call, loc });
        }
    }
    function
}
