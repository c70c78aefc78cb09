//! Moves the blocks that seldom run to the end of their function.
//!
//! The usual path then runs straight, and `regalloc`, which goes through the code in order, serves
//! it first: registers are saved around a call only on the way to that call.
//!
//! ```text
//!   branch.e slow else fast              branch.e slow else fast
//! slow:                                fast:
//!   call library:write_int(rdi)          …
//!   jmp done                           done:
//! fast:                                  …
//!   …                                  slow:
//! done:                                  call library:write_int(rdi)
//!                                        jmp done
//! ```
//!
//! *Static branch prediction* guesses that a side of a branch is *cold* if it fails, calls the
//! library, or is a special case for one value. If the guess is wrong, it costs two more jumps.

use dana_ir::Name;
use dana_ir::x86::*;

use crate::analysis::block_id::{BlockId, BlockMap};
use crate::analysis::cfg::Cfg;

pub fn cold_blocks(Program { entry, globals, functions }: Program<Selected>) -> Program<Selected> {
    let functions = functions.into_iter().map(function).collect();
    Program { entry, globals, functions }
}

fn function(mut function: Function<Selected>) -> Function<Selected> {
    let is_cold = find_cold_blocks(&function.blocks);
    let mut cold_blocks = Vec::new();
    for (id, block) in BlockId::enumerate(std::mem::take(&mut function.blocks)) {
        if is_cold[id] {
            cold_blocks.push(block);
        } else {
            function.blocks.push(block);
        }
    }
    function.blocks.extend(cold_blocks);
    function
}

fn find_cold_blocks(blocks: &[Block<Selected>]) -> BlockMap<bool> {
    let cfg = Cfg::of(blocks);
    let is_slow: BlockMap<bool> = blocks.iter().map(is_slow).collect();
    let has_fast_side = |from: BlockId| cfg.successors(from).any(|side| !is_slow[side]);
    let is_cold = |block: BlockId| {
        let is_slow_path = is_slow[block] && cfg.predecessors(block).all(has_fast_side);
        block != BlockId::ENTRY && (is_slow_path || is_special_case(block, blocks, &cfg))
    };
    cfg.blocks().map(is_cold).collect()
}

fn is_slow(block: &Block<Selected>) -> bool {
    let calls_the_library =
        |inst: &Inst<Selected>| matches!(inst.op, Op::Call { callee: Callee::Library(_), .. });
    match block.exit {
        Exit::Fail(..) => true,
        Exit::Branch { .. } => false,
        _ => block.code.iter().any(calls_the_library),
    }
}

/// Whether it is an `if` without an `else`, that runs only when two values are equal.
fn is_special_case(block: BlockId, blocks: &[Block<Selected>], cfg: &Cfg) -> bool {
    let Exit::Jump { label: join, .. } = blocks[block].exit else { return false };
    let label = blocks[block].label;
    let if_unequal = |from: BlockId| target_if_unequal(&blocks[from].exit);
    let comes_if_equal = |from: BlockId| if_unequal(from).is_some_and(|other| other != label);
    cfg.block_of(join) == block.next()
        && cfg.predecessors(block).all(comes_if_equal)
        && cfg.predecessors(block).any(|from| if_unequal(from) == Some(join))
}

/// For a branch on equality, where it goes if the two differ.
fn target_if_unequal(exit: &Exit<Selected>) -> Option<Name> {
    match *exit {
        Exit::Branch { condition: Condition::E, otherwise, .. } => Some(otherwise),
        Exit::Branch { condition: Condition::Ne, then, .. } => Some(then),
        _ => None,
    }
}
