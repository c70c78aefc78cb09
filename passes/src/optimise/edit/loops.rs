//! Adding blocks before and after a loop.

use std::sync::Arc;

use dana_ir::Name;
use dana_ir::cfg::*;

use super::arrange::arrange;
use super::blocks::{copy_of, jump, redirect};
use super::labels::Labels;
use crate::analysis::block_id::BlockId;
use crate::analysis::control_flow::{ControlFlow, Loop, only};

/// Gives every loop a *preheader*: one block, just before it, that does nothing but enter it.
/// The result takes the place of the control flow that it was given.
pub fn with_preheaders(function: &mut Function<Ssa>, flow: &ControlFlow) -> Arc<ControlFlow> {
    let mut labels = Labels::avoiding(&function.blocks);
    for body in flow.loops() {
        add_preheader(function, body.header, flow, labels.fresh(Name::new("before")));
    }
    arrange(function)
}

fn add_preheader(function: &mut Function<Ssa>, header: BlockId, flow: &ControlFlow, label: Name) {
    let Function { blocks, temps, .. } = function;
    let header_label = blocks[header].label;
    let mut parameters = Vec::new();
    let mut arguments = Vec::new();
    match only(flow.entries(header)) {
        // That block is a preheader already.
        Some(entry) if matches!(blocks[entry].exit, Exit::Jump { .. }) => return,
        // The preheader takes over the arguments of the one edge.
        Some(entry) => {
            for target in blocks[entry].exit.targets_mut() {
                if target.label == header_label {
                    arguments.append(&mut target.arguments);
                }
            }
        }
        // It passes on whatever the several edges give it.
        None => {
            for parameter in &blocks[header].parameters {
                let temp = temps.fresh(temps.name(parameter.temp));
                parameters.push(Parameter { temp, ty: parameter.ty });
                arguments.push(Operand::Temp(temp));
            }
        }
    }
    for entry in flow.entries(header) {
        redirect(&mut blocks[entry].exit, header_label, label);
    }
    let exit = jump(header_label, arguments, blocks[header].exit.loc());
    blocks.push(Block { label, parameters, code: Vec::new(), exit });
}

/// Lets the loop's blocks run once and go on to a copy of themselves, so many times over. The last
/// copy is the loop.
pub fn peel_off(blocks: &mut Vec<Block<Ssa>>, mut body: Loop, times: usize, labels: &mut Labels) {
    for _ in 0..times {
        let copies = copy_of(&blocks[body], labels);
        let old_header = blocks[body.header].label;
        for block in &mut blocks[body] {
            redirect(&mut block.exit, old_header, copies[0].label);
        }
        body = Loop::new(BlockId::from_index(blocks.len()), copies.len());
        blocks.extend(copies);
    }
}

/// Puts a new block with that code on each edge that leaves the loop.
pub fn on_ways_out(
    blocks: &mut Vec<Block<Ssa>>,
    body: Loop,
    flow: &ControlFlow,
    code: &[Inst],
    labels: &mut Labels,
) {
    let mut new_blocks = Vec::new();
    for block in &mut blocks[body] {
        let loc = block.exit.loc();
        for target in block.exit.targets_mut() {
            if !flow.is_inside(target.label, body) {
                let label = labels.fresh(Name::new("leave"));
                let onward = std::mem::replace(target, label.into());
                let exit = Exit::Jump { target: onward, loc };
                new_blocks.push(Block { label, parameters: Vec::new(), code: code.to_vec(), exit });
            }
        }
    }
    blocks.extend(new_blocks);
}
