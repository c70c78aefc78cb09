//! Puts a function's blocks in the place of a call.
//!
//! The caller's block is cut in two at the call. The first half jumps to a copy of the callee, with
//! the call's arguments. Each `return` there jumps to the second half, with the result.

use dana_ir::cfg::*;
use dana_ir::scalar::Slot;
use dana_ir::{Name, Temps};
use rustc_hash::FxHashMap;

use super::blocks::{copy_of, jump};
use super::labels::Labels;
use crate::analysis::block_id::BlockId;

/// Asks `choose` about each direct call, given the callee and the caller's block, and replaces the
/// call if it gives a function. The calls in what it gives are not asked about.
pub fn splice_calls<'a>(
    caller: &mut Function<Ssa>,
    mut choose: impl FnMut(Name, BlockId) -> Option<&'a Function<Ssa>>,
) {
    let mut labels = Labels::avoiding(&caller.blocks);
    let Function { blocks, slots, temps, .. } = caller;
    for (id, mut block) in BlockId::enumerate(std::mem::take(blocks)) {
        for inst in std::mem::take(&mut block.code) {
            if let Some(Call { callee: Callee::Function(name), arguments }) = inst.call()
                && let Some(callee) = choose(*name, id)
            {
                let mut body = body_of(callee, slots, temps, &mut labels);
                let after = labels.fresh(Name::new("returned"));
                return_to(&mut body, after, inst.dest().is_some());

                let exit = jump(body[0].label, arguments.clone(), inst.loc());
                blocks.push(Block { exit, ..block });
                blocks.extend(body);
                let parameters = Vec::from_iter(inst.dest());
                block = Block { label: after, parameters, code: Vec::new(), exit: block.exit };
            } else {
                block.code.push(inst);
            }
        }
        blocks.push(block);
    }
}

/// The callee's blocks, with names that the caller does not use. The first takes its parameters.
fn body_of(
    callee: &Function<Ssa>,
    slots: &mut Vec<Slot>,
    temps: &mut Temps,
    labels: &mut Labels,
) -> Vec<Block<Ssa>> {
    let mut new_slots = FxHashMap::default();
    for slot in &callee.slots {
        let highest_number = slots.iter().map(|other| other.name.number()).max().unwrap_or(0);
        let name = slot.name.numbered(highest_number + 1);
        new_slots.insert(slot.name, name);
        slots.push(Slot { name, ..*slot });
    }
    let mut new_temps = callee.temps.map(None);
    let mut rename =
        |old| *new_temps[old].get_or_insert_with(|| temps.fresh(callee.temps.name(old)));
    let mut body = copy_of(&callee.blocks, labels);
    body[BlockId::ENTRY].parameters.clone_from(&callee.parameters);
    for block in &mut body {
        block.map_dests(&mut rename);
        block.map_operands(&mut |operand| match operand {
            Operand::Temp(temp) => Operand::Temp(rename(temp)),
            Operand::Slot(name) => Operand::Slot(new_slots[&name]),
            constant => constant,
        });
    }
    body
}

fn return_to(body: &mut [Block<Ssa>], label: Name, wants_result: bool) {
    for block in body {
        if let Exit::Return { value, loc } = block.exit {
            let arguments = if wants_result { Vec::from_iter(value) } else { Vec::new() };
            block.exit = jump(label, arguments, loc);
        }
    }
}
