//! Making blocks, and changing the edges between them.

use dana_ir::cfg::*;
use dana_ir::{Loc, Name, Temp};
use rustc_hash::FxHashMap;

use super::labels::Labels;
use crate::analysis::control_flow::ControlFlow;

pub fn jump(label: Name, arguments: Vec<Operand>, loc: Loc) -> Exit<Ssa> {
    Exit::Jump { target: Target { label, arguments }, loc }
}

/// Makes a branch a jump, now that its outcome is known.
pub fn settle(exit: &mut Exit<Ssa>, holds: bool) {
    if let Exit::Branch { then, otherwise, loc, .. } = exit {
        let target = if holds { then } else { otherwise };
        *exit = jump(target.label, std::mem::take(&mut target.arguments), *loc);
    }
}

pub fn redirect(exit: &mut Exit<Ssa>, from: Name, to: Name) {
    for target in exit.targets_mut() {
        if target.label == from {
            target.label = to;
        }
    }
}

/// The blocks again under new labels, with the jumps among them kept among the copies. They assign
/// the same temporaries as before, which `restore_ssa` will sort out.
pub fn copy_of(blocks: &[Block<Ssa>], labels: &mut Labels) -> Vec<Block<Ssa>> {
    let new_labels: FxHashMap<Name, Name> =
        blocks.iter().map(|block| (block.label, labels.fresh(block.label))).collect();
    let mut copies = blocks.to_vec();
    for copy in &mut copies {
        copy.label = new_labels[&copy.label];
        for target in copy.exit.targets_mut() {
            if let Some(&label) = new_labels.get(&target.label) {
                target.label = label;
            }
        }
    }
    copies
}

/// Drops the other block parameters, and the arguments for them.
pub fn retain_parameters(
    function: &mut Function<Ssa>,
    flow: &ControlFlow,
    is_kept: impl Fn(Temp) -> bool,
) {
    for id in flow.cfg.blocks() {
        let block = &mut function.blocks[id];
        if block.parameters.iter().all(|parameter| is_kept(parameter.temp)) {
            continue;
        }
        let label = block.label;
        let old_parameters = block.parameters.clone();
        block.parameters.retain(|parameter| is_kept(parameter.temp));
        for from in flow.cfg.predecessors(id) {
            for target in function.blocks[from].exit.targets_mut() {
                // A block that comes here in two ways is met twice, and is done the first time.
                if target.label == label && target.arguments.len() == old_parameters.len() {
                    let mut kept = old_parameters.iter().map(|parameter| is_kept(parameter.temp));
                    target.arguments.retain(|_| kept.next() == Some(true));
                }
            }
        }
    }
}
