//! Moves out of a loop whatever gives the same result every time round.
//!
//! This is *loop-invariant code motion*, into the loop's *preheader*. An instruction is *invariant*
//! if its operands come from outside the loop, and for a load, if the loop writes nothing that it
//! might read. Inner loops go first, so that code can move out level by level.
//!
//! ```text
//! loop(%j: i32):                       %row: i32 = %i * %n
//!   %row: i32 = %i * %n              loop(%j: i32):
//!   %k: i32 = %row + %j                %k: i32 = %row + %j
//! ```
//!
//! What may fail, such as a check, moves only if it was the first thing in the loop that could fail
//! or print. Then it fails in the same runs as before, with the same output behind it.

use dana_ir::TempMap;
use dana_ir::cfg::*;
use dana_ir::scalar::BinaryOp;

use crate::analysis::block_id::BlockId;
use crate::analysis::control_flow::{ControlFlow, Loop};
use crate::analysis::definitions::defining_blocks;
use crate::analysis::folding::is_harmless;
use crate::analysis::memory::{Regions, View};
use crate::optimise::edit::{each_with_memory, with_preheaders};

pub fn hoist(program: Program<Ssa>) -> Program<Ssa> {
    each_with_memory(program, |function, flow, view| {
        if !flow.has_loops() {
            return;
        }
        let flow = &with_preheaders(function, flow);
        let writes = view.loop_writes(function, flow);
        let mut defined_in = defining_blocks(function);
        let blocks = &mut function.blocks;
        for body in flow.loops().rev() {
            hoist_from(blocks, body, flow, writes[body.header], &mut defined_in, view);
        }
    })
}

fn hoist_from(
    blocks: &mut [Block<Ssa>],
    body: Loop,
    flow: &ControlFlow,
    loop_writes: Regions,
    defined_in: &mut TempMap<BlockId>,
    view: View,
) {
    let preheader = flow.preheader(body);
    let has_calls =
        flow.own_blocks(body).any(|block| blocks[block].code.iter().any(calls_a_function));
    for block in flow.own_blocks(body) {
        // Whether the loop is sure to get this far, with nothing that could fail or print.
        let mut is_first = block == body.header;
        for inst in std::mem::take(&mut blocks[block].code) {
            let is_safe = can_speculate(&inst, view);
            let should_move = is_invariant(&inst, body, loop_writes, defined_in, view)
                && (is_safe || is_first)
                && !(has_calls && is_cheap(&inst));
            if should_move {
                // What uses its result may now be invariant too.
                if let Some(dest) = inst.dest() {
                    defined_in[dest.temp] = preheader;
                }
                blocks[preheader].code.push(inst);
            } else {
                is_first &= is_safe || inst.access().is_some();
                blocks[block].code.push(inst);
            }
        }
    }
}

fn calls_a_function(inst: &Inst) -> bool {
    inst.call().is_some_and(|call| !matches!(call.callee, Callee::Library(_)))
}

/// Whether it may run *speculatively*: even where the program would not have run it.
fn can_speculate(inst: &Inst, view: View) -> bool {
    let Inst::Assign { ty, value, .. } = inst else { return false };
    is_harmless(value, *ty) || view.cell(inst).is_some()
}

fn is_invariant(
    inst: &Inst,
    body: Loop,
    loop_writes: Regions,
    defined_in: &TempMap<BlockId>,
    view: View,
) -> bool {
    let mut has_invariant_operands = true;
    inst.each_operand(&mut |operand| {
        has_invariant_operands &= body.is_invariant(operand, defined_in);
    });
    let effects = view.effects(inst);
    has_invariant_operands && effects.only_reads() && !effects.reads.meets(loop_writes)
}

/// Few registers survive a call, and keeping a value on the stack costs as much as doing one of
/// these again.
fn is_cheap(inst: &Inst) -> bool {
    let Inst::Assign { value, .. } = inst else { return false };
    matches!(value, Value::Load(_) | Value::Binary { op: BinaryOp::Add | BinaryOp::Sub, .. })
}
