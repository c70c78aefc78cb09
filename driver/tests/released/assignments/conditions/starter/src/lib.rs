//! Turns `if`, `and`, `or` and `not` into short-circuit jumps.

use dana_ir::Options;
use dana_ir::core::*;

/// The pass `conditions`. The handout, README.md, says what it must do.
#[allow(unused_variables)]
pub fn pass(program: Program<Loopless>, options: &Options) -> Program<Jumping> {
    todo!("write `conditions` here")
}
