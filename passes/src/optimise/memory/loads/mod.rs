//! Removes a load whose value is available, because it was loaded or stored before.
//!
//! This is redundant load elimination. The value stays available until something may have written
//! that place, which alias analysis tells. A call that only reads memory is like a load: made again
//! with the same arguments, it gives the same result.
//!
//! ```text
//! store i32 [%p] = %x                 store i32 [%p] = %x
//! store i32 [global:count] = 0        store i32 [global:count] = 0
//! %y: i32 = load [%p]                 return %x
//! return %y
//! ```
//!
//! Here `%p` cannot point at `count`, provided that the program never hands out that global's
//! address.

mod available;

use dana_ir::cfg::*;

use self::available::{Available, Loads};
use crate::analysis::block_id::{BlockId, BlockMap};
use crate::analysis::control_flow::ControlFlow;
use crate::analysis::memory::View;
use crate::optimise::edit::{Copies, Numbers, each_with_memory};

pub fn loads(program: Program<Ssa>) -> Program<Ssa> {
    each_with_memory(program, remove_redundant_loads)
}

/// One walk is enough, with no fixed point. A loop's header does not wait for its back edges, but
/// forgets at once whatever the loop may write.
fn remove_redundant_loads(function: &mut Function<Ssa>, flow: &ControlFlow, view: View) {
    let loop_writes = view.loop_writes(function, flow);
    let mut loads = Loads::new(view);
    let mut copies = Copies::new(function);
    let mut numbers = Numbers::default();
    let mut at_end = flow.cfg.map(Available::new());
    for &id in &flow.dominators.preorder {
        let mut available = on_every_entry(id, flow, &at_end);
        if flow.nest.is_header[id] {
            loads.kill_regions(&mut available, loop_writes[id]);
        }
        let block = &mut function.blocks[id];
        for inst in &mut block.code {
            copies.visit(inst, |inst| {
                // Two addresses of `a[b[i]]` are seen to be the same only once the inner loads are.
                numbers.reuse(inst, id, &flow.dominators);
                loads.step(&mut available, inst);
            });
        }
        copies.apply(&mut block.exit);
        at_end[id] = available;
    }
    copies.finish(function, flow, false);
}

/// The intersection of what is available along each forward edge into the block.
fn on_every_entry(block: BlockId, flow: &ControlFlow, at_end: &BlockMap<Available>) -> Available {
    let mut entries = flow.entries(block);
    let Some(first) = entries.next() else { return Available::new() };
    let mut available = at_end[first].clone();
    for other in entries {
        available.retain(|load| at_end[other].contains(load));
    }
    available
}
