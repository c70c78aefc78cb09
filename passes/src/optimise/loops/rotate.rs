//! Moves a loop's test from the top to the bottom.
//!
//! This is *loop rotation*, or loop inversion. With the test at the top, each iteration takes a
//! branch and a jump. At the bottom the branch is the jump. A copy of the test stays in front as a
//! *guard*, to skip a loop that runs no times; so what follows it is sure to run, which lets
//! `hoist` move more.
//!
//! ```text
//! loop:                                  loop:
//!   branch %i < %n then body else out      branch %i < %n then body else out
//! body:                                  body:
//!   …                                      …
//!   jump loop                              branch %i < %n then body else out
//! ```

use dana_ir::Name;
use dana_ir::cfg::*;
use dana_ir::scalar::{BinaryOp, Conversion, Type};

use crate::analysis::block_id::BlockId;
use crate::analysis::control_flow::{ControlFlow, Loop, only};
use crate::optimise::edit::{Labels, each, redirect};
use crate::optimise::ssa::restore_ssa;

/// The most instructions in a test that is worth copying.
const LONGEST: usize = 24;

pub fn rotate(program: Program<Ssa>) -> Program<Ssa> {
    each(program, |function, flow| {
        let mut labels = Labels::avoiding(&function.blocks);
        let blocks = &mut function.blocks;
        for body in flow.loops() {
            if tests_at_the_top(body, flow) && blocks[body.header].code.len() <= LONGEST {
                rotate_loop(blocks, body, flow, &mut labels);
            }
        }
        if blocks.len() > flow.cfg.block_count() {
            restore_ssa(function);
        }
    })
}

fn tests_at_the_top(body: Loop, flow: &ControlFlow) -> bool {
    let is_bottom_test =
        |latch: BlockId| flow.is_exiting(latch, body) && flow.header_of(latch) == Some(body.header);
    let tests_at_the_bottom = only(flow.latches(body.header)).is_some_and(is_bottom_test);
    flow.is_exiting(body.header, body) && !tests_at_the_bottom
}

/// The old header stays in front as the guard, and a copy of it becomes the only latch.
fn rotate_loop(blocks: &mut Vec<Block<Ssa>>, body: Loop, flow: &ControlFlow, labels: &mut Labels) {
    // The loop gets a header of its own, in case the next block is that of an inner loop.
    let new_header = labels.fresh(Name::new("body"));
    let guard = &mut blocks[body.header];
    let loc = guard.exit.loc();
    let leads_inward = |target: &&mut Target<Ssa>| flow.is_inside(target.label, body);
    let Some(inward) = guard.exit.targets_mut().find(leads_inward) else { return };
    let target = std::mem::replace(inward, new_header.into());
    let code = address_arithmetic(&guard.code);
    let exit = Exit::Jump { target, loc };
    blocks.push(Block { label: new_header, parameters: Vec::new(), code, exit });

    let old_header = blocks[body.header].label;
    let bottom_test = labels.fresh(Name::new("test"));
    blocks.push(Block { label: bottom_test, ..blocks[body.header].clone() });
    for latch in flow.latches(body.header) {
        redirect(&mut blocks[latch].exit, old_header, bottom_test);
    }
}

/// The test's widened indices, and the addresses that it computes from them. The body had better
/// repeat those, which an address may do for nothing, than be handed each step as a parameter.
fn address_arithmetic(test: &[Inst]) -> Vec<Inst> {
    let mut steps = Vec::new();
    let mut results = Vec::new();
    for inst in test {
        let Inst::Assign { dest, ty, ref value, .. } = *inst else { continue };
        let is_step = match *value {
            Value::Convert { conversion: Conversion::ZeroExtend, .. } => true,
            Value::Binary { left, op: BinaryOp::Add | BinaryOp::Mul, right } => {
                ty == Type::ADDRESS && (results.contains(&left) || results.contains(&right))
            }
            _ => false,
        };
        if is_step {
            steps.push(inst.clone());
            results.push(Operand::Temp(dest));
        }
    }
    steps
}
