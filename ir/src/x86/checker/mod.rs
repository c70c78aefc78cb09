//! Proves that a register allocation is right, whatever algorithm made it.
//!
//! Run the two programs side by side, on symbols rather than numbers. Each register of the old
//! program, and each register and spill slot of the new one, holds a symbol for its value:
//!
//! ```text
//! before              after                   what holds the same value
//! mov %n, rdi                                 {%n, old rdi, rdi}
//!                     mov [spill:n], rdi      {%n, old rdi, rdi, [spill:n]}
//! call g() -> rax     call g() -> rax         {%n, [spill:n]}  {old rax, rax}
//!                     mov rcx, [spill:n]      {%n, [spill:n], rcx}  {old rax, rax}
//! add.32 rax, %n      add.32 rax, rcx         fine: %n is with rcx, and old rax with rax
//! ```
//!
//! A move, in either program, just copies a symbol; loading a constant gives that constant's own
//! symbol. So an allocator is free to add and drop both. Every other instruction must come in both
//! programs, in the same order. It must read the same symbols in both, and then it gives both its
//! destinations a new one.
//!
//! Where paths meet, two places hold the same value only if they do on every path. That can only
//! split the groups, so going round the loops comes to an end, and what is left is true of every
//! run. Nothing here knows about intervals, positions or the allocator's remarks.

mod blocks;
mod instructions;
mod values;

use rustc_hash::FxHashMap;

use super::forms::Program;
use super::stages::{Allocated, Live};
use crate::language::Invalid;
use crate::verify::{Locate, ensure, invalid};

/// Checks that `after` computes what `before` does, on every path. Both must verify.
pub fn check_allocation(before: &Program<Live>, after: &Program<Allocated>) -> Result<(), Invalid> {
    let is_same_program = before.entry == after.entry && before.globals == after.globals;
    ensure!(is_same_program, "an allocator may not change the entry or the globals");
    let allocated: FxHashMap<_, _> =
        after.functions.iter().map(|function| (function.name, function)).collect();
    for old in &before.functions {
        let new = allocated.get(&old.name).ok_or_else(|| invalid!("the function `{}` is gone", old.name))?;
        blocks::check_function(old, new).at(new.loc).inside("function", old.name)?;
    }
    ensure!(after.functions.len() == before.functions.len(), "an allocator may not add functions");
    Ok(())
}
