//! Copies a loop's first time round in front of it, if that settles something for all the others.
//!
//! This is *loop peeling*. `hoist` cannot move a check past another that might fail first, nor a
//! load past the check that makes it safe. But once the first iteration has made them in their
//! proper order, `numbering` and `loads` will find that those in the loop are repeats.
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

/// The most instructions in a loop that is worth copying.
const LARGEST: usize = 120;

pub fn peel(program: Program<Ssa>) -> Program<Ssa> {
    each_with_memory(program, |function, flow, view| {
        if !flow.has_loops() {
            return;
        }
        let defined_in = defining_blocks(function);
        let writes = view.loop_writes(function, flow);
        let mut labels = Labels::avoiding(&function.blocks);
        let blocks = &mut function.blocks;
        for body in flow.innermost_loops() {
            let is_worthwhile = size_of(&blocks[body]) <= LARGEST
                && repeats_itself(blocks, body, flow, &defined_in, writes[body.header], view);
            if is_worthwhile {
                peel_off(blocks, body, 1, &mut labels);
            }
        }
        if blocks.len() > flow.cfg.block_count() {
            restore_ssa(function);
        }
    })
}

/// Whether every iteration makes the very same check, load or exit test.
fn repeats_itself(
    blocks: &[Block<Ssa>],
    body: Loop,
    flow: &ControlFlow,
    defined_in: &TempMap<BlockId>,
    loop_writes: Regions,
    view: View,
) -> bool {
    let is_invariant = |operand: Operand| body.is_invariant(operand, defined_in);
    let is_invariant_test = |test: Comparison| is_invariant(test.left) && is_invariant(test.right);
    let is_repeated = |inst: &Inst| match *inst {
        Inst::Check { holds, .. } => is_invariant_test(holds),
        // A cell is always safe to load, so `hoist` needs no help with one.
        Inst::Assign { value: Value::Load(Address { base, index: None, .. }), .. } => {
            let may_change = view.regions(base).meets(loop_writes);
            is_invariant(base) && !may_change && view.cell(inst).is_none()
        }
        _ => false,
    };
    body.blocks().filter(|&block| flow.always_runs(block, body)).any(|block| {
        let Block { code, exit, .. } = &blocks[block];
        let has_invariant_exit =
            flow.is_exiting(block, body) && exit.comparison().is_some_and(is_invariant_test);
        has_invariant_exit || code.iter().any(is_repeated)
    })
}
