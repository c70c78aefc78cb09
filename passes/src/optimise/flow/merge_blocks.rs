//! Tidies the control-flow graph: skips blocks that only jump, and joins blocks that always run together.
//!
//! Lowering and the other optimisers leave many small blocks behind. Each costs a jump, and hides
//! one instruction from the next.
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

use dana_ir::TempMap;
use dana_ir::cfg::*;

use crate::analysis::block_id::BlockId;
use crate::analysis::control_flow::ControlFlow;
use crate::analysis::definitions::use_counts;
use crate::optimise::edit::{arrange, assignment, settle, tidy_each};

/// A block with more is worth keeping: every edge that skipped it would repeat its arguments.
const MOST_PARAMETERS: usize = 16;

pub fn merge_blocks(program: Program<Ssa>) -> Program<Ssa> {
    tidy_each(program, |function, flow| {
        skip_empty_blocks(function, flow);
        let flow = arrange(function);
        combine_blocks(&mut function.blocks, &flow);
    })
}

/// From the last block back, so that a chain is followed in one step.
fn skip_empty_blocks(function: &mut Function<Ssa>, flow: &ControlFlow) {
    let other_uses = uses_beyond_empty_blocks(function);
    let blocks = &mut function.blocks;
    for from in flow.cfg.blocks().rev() {
        for (side, to) in flow.cfg.targets(from).enumerate() {
            if !flow.nest.is_header[to] && can_skip(&blocks[from].exit, &blocks[to], &other_uses) {
                let empty = blocks[to].clone();
                skip(&mut blocks[from].exit, side, empty);
            }
        }
        fold_redundant_branch(&mut blocks[from].exit);
    }
}

/// How often each temporary is used, but for an empty block's use of its own parameters.
fn uses_beyond_empty_blocks(function: &Function<Ssa>) -> TempMap<u32> {
    let mut uses = use_counts(function);
    for block in function.blocks.iter().filter(|block| is_empty(block)) {
        block.exit.each_temp(|temp| {
            if block.parameters.iter().any(|parameter| parameter.temp == temp) {
                uses[temp] -= 1;
            }
        });
    }
    uses
}

fn is_empty(block: &Block<Ssa>) -> bool {
    block.code.is_empty() && block.parameters.len() <= MOST_PARAMETERS
}

fn can_skip(exit: &Exit<Ssa>, next: &Block<Ssa>, other_uses: &TempMap<u32>) -> bool {
    // One side of a branch can take over a jump, but it cannot return.
    let can_take_over = match next.exit {
        Exit::Jump { .. } => true,
        Exit::Return { .. } => matches!(exit, Exit::Jump { .. }),
        _ => false,
    };
    can_take_over
        && is_empty(next)
        && next.parameters.iter().all(|parameter| other_uses[parameter.temp] == 0)
}

/// Sends that side of the exit to where the empty block would have sent it.
fn skip(exit: &mut Exit<Ssa>, side: usize, empty: Block<Ssa>) {
    let Some(target) = exit.targets_mut().nth(side) else { return };
    let Block { parameters, exit: mut onward, .. } = empty;
    onward.map_operands(&mut |operand| {
        let is_operand = |parameter: &Parameter| operand == Operand::Temp(parameter.temp);
        match parameters.iter().position(is_operand) {
            Some(position) => target.arguments[position],
            None => operand,
        }
    });
    match onward {
        Exit::Jump { target: further, .. } => *target = further,
        other => *exit = other,
    }
}

/// A branch whose sides are the same is a jump.
fn fold_redundant_branch(exit: &mut Exit<Ssa>) {
    if let Exit::Branch { then, otherwise, .. } = exit
        && then.label == otherwise.label
        && then.arguments == otherwise.arguments
    {
        settle(exit, true);
    }
}

/// A block that jumps to one with no other predecessor absorbs it.
fn combine_blocks(blocks: &mut Vec<Block<Ssa>>, flow: &ControlFlow) {
    let mut is_absorbed = flow.cfg.map(false);
    for block in flow.cfg.blocks() {
        if is_absorbed[block] {
            continue;
        }
        while let Exit::Jump { target, .. } = &blocks[block].exit
            && let next = flow.cfg.block_of(target.label)
            && flow.only_predecessor(next).is_some()
        {
            absorb(blocks, block, next);
            is_absorbed[next] = true;
        }
    }
    blocks.retain(|block| !is_absorbed[flow.cfg.block_of(block.label)]);
}

/// The parameters of the next block become copies.
fn absorb(blocks: &mut [Block<Ssa>], block: BlockId, next: BlockId) {
    let [block, next] = blocks
        .get_disjoint_mut([block.index(), next.index()])
        .expect("a block that can be reached is not its own only predecessor");
    if let Exit::Jump { target, loc } = &block.exit {
        for (&parameter, &argument) in next.parameters.iter().zip(&target.arguments) {
            block.code.push(assignment(parameter, argument, *loc));
        }
    }
    block.code.append(&mut next.code);
    std::mem::swap(&mut block.exit, &mut next.exit);
}
