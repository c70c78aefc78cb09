//! Moves the blocks that seldom run to the end of their function.
//!
//! The usual path then runs straight, and `regalloc`, which goes through the code in order, serves it
//! first: registers are saved around a call only on the way to that call.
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
//! We guess that a side of a branch is rare if it fails, calls the library, or is a special case for
//! one value. If the guess is wrong, it costs two more jumps.

use dana_ir::x86::*;

use crate::analysis::block_id::{BlockId, BlockMap};
use crate::analysis::cfg::Cfg;

pub fn cold_blocks(Program { entry, globals, functions }: Program<Selected>) -> Program<Selected> {
    let functions = functions.into_iter().map(function).collect();
    Program { entry, globals, functions }
}

fn function(mut function: Function<Selected>) -> Function<Selected> {
    let blocks = &function.blocks;
    let cfg = Cfg::of(blocks);
    let is_slow: BlockMap<bool> = blocks.iter().map(is_slow).collect();
    let is_cold = |index: BlockId| {
        let is_avoidable = |from: BlockId| cfg.successors(from).any(|other| !is_slow[other]);
        let is_slow_path = is_slow[index] && cfg.predecessors(index).all(is_avoidable);
        index != BlockId::ENTRY && (is_slow_path || is_special_case(index, blocks, &cfg))
    };
    let mut are_cold = cfg.blocks().map(is_cold).collect::<Vec<_>>().into_iter();
    let cold: Vec<_> = function.blocks.extract_if(.., |_| are_cold.next() == Some(true)).collect();
    function.blocks.extend(cold);
    function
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
fn is_special_case(index: BlockId, blocks: &[Block<Selected>], cfg: &Cfg) -> bool {
    let Exit::Jump { label: after, .. } = blocks[index].exit else { return false };
    let if_unequal = |from: BlockId| match blocks[from].exit {
        Exit::Branch { condition: Condition::E, otherwise: other, .. }
        | Exit::Branch { condition: Condition::Ne, then: other, .. } => {
            Some(other).filter(|&it| it != blocks[index].label)
        }
        _ => None,
    };
    cfg.block_of(after) == index.next()
        && cfg.predecessors(index).all(|from| if_unequal(from).is_some())
        && cfg.predecessors(index).any(|from| if_unequal(from) == Some(after))
}
