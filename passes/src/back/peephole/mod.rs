//! Replaces short runs of instructions with better ones, and jumps to jumps with direct ones.
//!
//! The earlier passes stay simple by not worrying about what their neighbours wrote. This one looks
//! at the result through a window of two instructions, and tidies the seams.
//!
//! ```text
//! mov rax, rbx             lea.32 rax, [rbx + 1]
//! add.32 rax, 1
//! mov.32 rcx, 0            xor.32 rcx, rcx
//! cmp.32 rax, 0            test.32 rax, rax
//! ```
//!
//! Some of these treat the flags differently, so each block is read backward, to know at every
//! point whether anything will still look at them.

mod jumps;
mod rules;
mod window;

use dana_ir::x86::{Final, Program};

pub fn peephole(mut program: Program<Final>) -> Program<Final> {
    for function in &mut program.functions {
        jumps::take_shortcuts(function);
        for block in function.each_block_mut() {
            window::slide_over(block);
        }
    }
    program
}
