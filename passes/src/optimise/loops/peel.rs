//! Copies a loop's first time round in front of it, if that settles something for all the others.
//!
//! `hoist` cannot move a check past another that might fail first, nor a load past the check that
//! makes it safe. But once the first time round has made them in their proper order, `numbering` and
//! `loads` will find that those in the loop are repeats.
//!
//! ```text
//! loop(%j: i32):                    check i32 0 <u %n else out-of-bounds
//!   check i32 %j <u %n else …       check i32 %i <u %n else out-of-bounds
//!   check i32 %i <u %n else …     loop.1(%j.1: i32):
//!                                   check i32 %j.1 <u %n else out-of-bounds
//!                                   check i32 %i <u %n else out-of-bounds
//! ```

use dana_ir::TempMap;
use dana_ir::cfg::*;

use crate::analysis::block_id::BlockId;
use crate::analysis::control_flow::{ControlFlow, Loop};
use crate::analysis::definitions::{defining_blocks, size_of};
use crate::analysis::memory::{Regions, View};
use crate::optimise::edit::{Labels, each_with_memory, peel_off};
use crate::optimise::ssa::restore_ssa;

const LARGEST: usize = 120;

pub fn peel(program: Program<Ssa>) -> Program<Ssa> {
    each_with_memory(program, |function, flow, view| {
        if flow.innermost_loops().next().is_none() {
            return;
        }
        let (defined_in, mut labels) =
            (defining_blocks(function), Labels::avoiding(&function.blocks));
        let writes = view.loop_writes(function, flow);
        for body in flow.innermost_loops() {
            let is_small = size_of(&function.blocks[body]) <= LARGEST;
            if is_small
                && repeats_itself(
                    &function.blocks,
                    body,
                    flow,
                    &defined_in,
                    writes[body.header],
                    view,
                )
            {
                peel_off(&mut function.blocks, body, 1, &mut labels);
            }
        }
        if function.blocks.len() > flow.cfg.block_count() {
            restore_ssa(function);
        }
    })
}

/// Whether every time round makes the very same check, load or test for leaving.
fn repeats_itself(
    blocks: &[Block<Ssa>],
    body: Loop,
    flow: &ControlFlow,
    defined_in: &TempMap<BlockId>,
    writes: Regions,
    view: View,
) -> bool {
    let is_outside =
        |operand: Operand| operand.temp().is_none_or(|temp| defined_in[temp] < body.header);
    let is_invariant =
        |comparison: Comparison| is_outside(comparison.left) && is_outside(comparison.right);
    let repeats = |inst: &Inst| match *inst {
        Inst::Check { holds, .. } => is_invariant(holds),
        Inst::Assign { value: Value::Load(Address { base, index: None, .. }), .. } => {
            is_outside(base) && view.cell(inst).is_none() && !view.regions(base).meets(writes)
        }
        _ => false,
    };
    body.blocks().filter(|&index| flow.always_runs(index, body)).any(|index| {
        let leaves = flow.cfg.successors(index).any(|to| !body.contains(to));
        blocks[index].code.iter().any(repeats)
            || (leaves && blocks[index].exit.comparison().is_some_and(is_invariant))
    })
}
