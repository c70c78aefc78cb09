//! Tidies the control-flow graph: skips blocks that only jump, and joins blocks that always run together.
//!
//! Lowering and the other optimisers leave many small blocks behind. Each costs a jump, and hides one
//! instruction from the next.
//!
//! ```text
//!   branch i32 %n < 0 then a else b          branch i32 %n < 0 then done(0) else b
//! a:                                       b:
//!   jump done(0)                             call f()
//! b:                                         call g()
//!   call f()                                 jump done(1)
//!   jump c
//! c:
//!   call g()
//!   jump done(1)
//! ```

use dana_ir::cfg::*;

use crate::analysis::control_flow::ControlFlow;
use crate::analysis::definitions::use_counts;
use crate::optimise::edit::{arrange, settle, tidy_each};

pub fn merge_blocks(program: Program<Ssa>) -> Program<Ssa> {
    tidy_each(program, |function, flow| {
        skip_empty_blocks(function, flow);
        let flow = arrange(function);
        join_neighbours(&mut function.blocks, &flow);
    })
}

/// From the last block back, so that a chain is followed in one step.
fn skip_empty_blocks(function: &mut Function<Ssa>, flow: &ControlFlow) {
    let mut other_uses = use_counts(function);
    for block in function.blocks.iter().filter(|block| is_empty(block)) {
        block.exit.each_temp(|temp| {
            other_uses[temp] -= u32::from(block.parameters.iter().any(|it| it.temp == temp))
        });
    }
    let blocks = &mut function.blocks;
    for index in flow.cfg.blocks().rev() {
        for (side, to) in
            flow.cfg.targets(index).enumerate().filter(|&(_, to)| !flow.nest.is_header[to])
        {
            let Ok([block, next]) = blocks.get_disjoint_mut([index.index(), to.index()]) else {
                continue;
            };
            let is_jump = matches!(block.exit, Exit::Jump { .. });
            let can_skip = matches!(
                (&next.exit, is_jump),
                (Exit::Jump { .. }, _) | (Exit::Return { .. }, true)
            );
            if can_skip
                && is_empty(next)
                && next.parameters.iter().all(|it| other_uses[it.temp] == 0)
            {
                skip(block, side, next);
            }
        }
        if let Exit::Branch { then, otherwise, .. } = &blocks[index].exit
            && (then.label, &then.arguments) == (otherwise.label, &otherwise.arguments)
        {
            settle(&mut blocks[index].exit, true);
        }
    }
}

/// One with many parameters is worth keeping: every edge that skipped it would repeat its arguments.
fn is_empty(block: &Block<Ssa>) -> bool {
    block.code.is_empty() && block.parameters.len() <= 16
}

/// Sends that side of the block's exit to where the next block would have sent it.
fn skip(block: &mut Block<Ssa>, side: usize, next: &Block<Ssa>) {
    let Some(target) = block.exit.targets_mut().nth(side) else { return };
    let mut onward = next.exit.clone();
    onward.map_operands(&mut |operand| {
        let position = next.parameters.iter().position(|it| operand.temp() == Some(it.temp));
        position.map_or(operand, |position| target.arguments[position])
    });
    match onward {
        Exit::Jump { target: further, .. } => *target = further,
        other => block.exit = other,
    }
}

/// The parameters of a block that is swallowed become copies.
fn join_neighbours(blocks: &mut Vec<Block<Ssa>>, flow: &ControlFlow) {
    let mut is_swallowed = flow.cfg.map(false);
    for index in flow.cfg.blocks() {
        while !is_swallowed[index]
            && let Exit::Jump { target, .. } = &blocks[index].exit
            && let to = flow.cfg.block_of(target.label)
            && flow.only_predecessor(to).is_some()
            && let Ok([block, next]) = blocks.get_disjoint_mut([index.index(), to.index()])
            && let Exit::Jump { target, loc } = &block.exit
        {
            for (&Parameter { temp: dest, ty }, &argument) in
                next.parameters.iter().zip(&target.arguments)
            {
                block.code.push(Inst::Assign { dest, ty, value: Value::Copy(argument), loc: *loc });
            }
            block.code.append(&mut next.code);
            std::mem::swap(&mut block.exit, &mut next.exit);
            is_swallowed[to] = true;
        }
    }
    let mut is_swallowed = is_swallowed.values().iter();
    blocks.retain(|_| is_swallowed.next() == Some(&false));
}
