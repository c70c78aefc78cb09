//! Moves out of a loop whatever gives the same result every time round.
//!
//! An instruction is *invariant* if its operands come from outside the loop, and for a load, if the
//! loop writes nothing that it might read. Inner loops go first, so that code can move out level by level.
//!
//! ```text
//! loop(%j: i32):                       %row: i32 = %i * %n
//!   %row: i32 = %i * %n              loop(%j: i32):
//!   %k: i32 = %row + %j                %k: i32 = %row + %j
//! ```
//!
//! What may fail, such as a check, moves only if it was the first thing in the loop that could fail
//! or print. Then it fails in the same runs as before, with the same output behind it.

use dana_ir::cfg::*;
use dana_ir::scalar::BinaryOp;

use crate::analysis::definitions::defining_blocks;
use crate::analysis::folding::is_harmless;
use crate::analysis::memory::View;
use crate::optimise::edit::{each_with_memory, with_preheaders};

pub fn hoist(program: Program<Ssa>) -> Program<Ssa> {
    each_with_memory(program, |function, flow, view| {
        if flow.innermost_loops().next().is_none() {
            return;
        }
        let flow = &with_preheaders(function, flow);
        let writes = view.loop_writes(function, flow);
        let (mut defined_in, blocks) = (defining_blocks(function), &mut function.blocks);
        for body in flow.loops().rev() {
            let (preheader, mut hoisted) = (flow.preheader(body), Vec::new());
            let makes_calls =
                flow.own_blocks(body).flat_map(|index| &blocks[index].code).any(calls_a_function);
            for index in flow.own_blocks(body) {
                let mut is_first = index == body.header;
                hoisted.extend(blocks[index].code.extract_if(.., |inst| {
                    let (effects, is_safe) = (view.effects(inst), is_safe_anywhere(inst, view));
                    let mut moves = (is_safe || is_first)
                        && effects.only_reads()
                        && !effects.reads.meets(writes[body.header]);
                    moves &= !(makes_calls && is_cheap(inst));
                    inst.each_temp(|temp| moves &= defined_in[temp] < body.header);
                    if moves {
                        inst.dest().into_iter().for_each(|dest| defined_in[dest.temp] = preheader);
                    } else {
                        is_first &= is_safe || inst.access().is_some();
                    }
                    moves
                }));
            }
            blocks[preheader].code.extend(hoisted);
        }
    })
}

fn is_safe_anywhere(inst: &Inst, view: View) -> bool {
    matches!(inst, Inst::Assign { ty, value, .. } if is_harmless(value, *ty) || view.cell(inst).is_some())
}

fn calls_a_function(inst: &Inst) -> bool {
    inst.call().is_some_and(|call| !matches!(call.callee, Callee::Library(_)))
}

/// Few registers survive a call, and keeping a value on the stack costs as much as doing one of these again.
fn is_cheap(inst: &Inst) -> bool {
    matches!(
        inst,
        Inst::Assign {
            value: Value::Load(_) | Value::Binary { op: BinaryOp::Add | BinaryOp::Sub, .. },
            ..
        }
    )
}
