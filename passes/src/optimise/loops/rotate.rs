//! Moves a loop's test from the top to the bottom.
//!
//! With the test at the top, each time round takes a branch and a jump. At the bottom the branch is
//! the jump. A copy of the test stays in front, to skip a loop that runs no times; so what follows it
//! is sure to run, which lets `hoist` move more.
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
        let (mut labels, blocks) = (Labels::avoiding(&function.blocks), &mut function.blocks);
        let (top, test) = (Name::new("body"), Name::new("test"));
        for body in flow.loops() {
            if !tests_at_the_top(blocks, body, flow) {
                continue;
            }
            // The loop gets a header of its own, in case the next block is that of an inner loop.
            let (label, loc) = (labels.fresh(top), blocks[body.header].exit.loc());
            let Some(inward) =
                blocks[body.header].exit.targets_mut().find(|it| flow.is_inside(it.label, body))
            else {
                continue;
            };
            let exit = Exit::Jump { target: std::mem::replace(inward, label.into()), loc };
            blocks.push(Block {
                label,
                parameters: Vec::new(),
                code: indexing(&blocks[body.header].code),
                exit,
            });

            let (old, bottom) = (blocks[body.header].label, labels.fresh(test));
            blocks.push(Block { label: bottom, ..blocks[body.header].clone() });
            flow.latches(body.header)
                .for_each(|latch| redirect(&mut blocks[latch].exit, old, bottom));
        }
        if blocks.len() > flow.cfg.block_count() {
            restore_ssa(function);
        }
    })
}

fn tests_at_the_top(blocks: &[Block<Ssa>], body: Loop, flow: &ControlFlow) -> bool {
    let leaves = |block: BlockId| flow.cfg.successors(block).any(|to| !body.contains(to));
    let is_own = |block: BlockId| flow.header_of(block) == Some(body.header);
    let tests_at_the_bottom =
        only(flow.latches(body.header)).is_some_and(|latch| leaves(latch) && is_own(latch));
    leaves(body.header) && !tests_at_the_bottom && blocks[body.header].code.len() <= LONGEST
}

/// The test's address arithmetic. The body had better repeat that, which an address may do for nothing,
/// than be handed each step as a parameter.
fn indexing(test: &[Inst]) -> Vec<Inst> {
    let mut steps: Vec<Inst> = Vec::new();
    for inst in test {
        let is_step = |operand: Operand| {
            steps.iter().any(|step| step.dest().map(|it| it.temp) == operand.temp())
        };
        let is_indexing = match *inst {
            Inst::Assign { value: Value::Convert { conversion, .. }, .. } => {
                conversion == Conversion::ZeroExtend
            }
            Inst::Assign {
                ty,
                value: Value::Binary { left, op: BinaryOp::Add | BinaryOp::Mul, right },
                ..
            } => ty == Type::ADDRESS && (is_step(left) || is_step(right)),
            _ => false,
        };
        steps.extend(is_indexing.then(|| inst.clone()));
    }
    steps
}
