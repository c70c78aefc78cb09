//! Puts a function's blocks in the place of a call.

use dana_ir::cfg::*;
use dana_ir::scalar::Slot;
use dana_ir::{Name, Temps};
use rustc_hash::FxHashMap;

use super::blocks::{copy_of, jump};
use super::labels::Labels;

/// Asks `choose` about each direct call, given the callee and the index of the block, and replaces
/// the call if it gives a function. The calls in what it gives are not asked about.
pub fn splice_calls<'a>(
    caller: &mut Function<Ssa>,
    mut choose: impl FnMut(Name, usize) -> Option<&'a Function<Ssa>>,
) {
    let (mut labels, stem) = (Labels::avoiding(&caller.blocks), Name::new("returned"));
    let Function { blocks, slots, temps, .. } = caller;
    for (index, Block { mut label, mut parameters, code: old, exit }) in
        std::mem::take(blocks).into_iter().enumerate()
    {
        let mut code = Vec::with_capacity(old.len());
        for inst in old {
            let Some((callee, arguments)) = inst.call().and_then(|call| match call.callee {
                Callee::Function(name) => Some((choose(name, index)?, call.arguments.clone())),
                _ => None,
            }) else {
                code.push(inst);
                continue;
            };
            let (mut body, after) =
                (body_of(callee, slots, temps, &mut labels), labels.fresh(stem));
            for block in &mut body {
                if let Exit::Return { value, loc } = block.exit {
                    block.exit = jump(after, Vec::from_iter(inst.dest().and(value)), loc);
                }
            }
            let exit = jump(body[0].label, arguments, inst.loc());
            blocks.push(Block { label, parameters, code: std::mem::take(&mut code), exit });
            blocks.extend(body);
            (label, parameters) = (after, Vec::from_iter(inst.dest()));
        }
        blocks.push(Block { label, parameters, code, exit });
    }
}

/// The callee's blocks with names that the caller does not use. The first takes the callee's parameters.
fn body_of(
    callee: &Function<Ssa>,
    slots: &mut Vec<Slot>,
    temps: &mut Temps,
    labels: &mut Labels,
) -> Vec<Block<Ssa>> {
    let mut new_slots = FxHashMap::default();
    for slot in &callee.slots {
        let name =
            slot.name.numbered(slots.iter().map(|it| it.name.number()).max().unwrap_or(0) + 1);
        new_slots.insert(slot.name, name);
        slots.push(Slot { name, ..*slot });
    }
    let mut new_temps = callee.temps.map(None);
    let mut rename =
        |old| *new_temps[old].get_or_insert_with(|| temps.fresh(callee.temps.name(old)));
    let mut body = copy_of(&callee.blocks, labels);
    body[0].parameters.clone_from(&callee.parameters);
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
