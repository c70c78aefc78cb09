//! Slides the window over a block, from its end to its start, and tries the rules at each place.

use dana_ir::x86::*;

use super::rules;

pub fn slide_over(block: &mut Block<Final>) {
    // The flags are live where something will read them before anything writes them again.
    let mut flags_are_live = matches!(block.exit, Exit::Branch { .. });
    let mut done = Vec::with_capacity(block.code.len());
    while let Some(mut inst) = block.code.pop() {
        if let Some(previous) = block.code.last()
            && let Some(merged) = rules::merge(previous.op, inst.op, flags_are_live)
        {
            block.code.pop();
            inst.op = merged;
        }
        if let Some(shorter) = rules::shorten(inst.op, flags_are_live) {
            inst.op = shorter;
        }
        flags_are_live = inst.op.reads_flags() || (flags_are_live && !inst.op.writes_flags());
        if !rules::does_nothing(inst.op) {
            done.push(inst);
        }
    }
    done.reverse();
    block.code = done;
}
