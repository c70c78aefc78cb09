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
//! symbol, and so does loading a stack argument. So an allocator is free to add and drop all these.
//! Every other instruction must come in both programs, in the same order. It must read the same
//! symbols in both, and then it gives both its destinations a new one.
//!
//! Where paths meet, two places hold the same value only if they do on every path. That can only
//! split the groups, so going round the loops comes to an end, and what is left is true of every
//! run. Nothing here knows about intervals, positions or the allocator's remarks.

mod blocks;
mod facts;
mod instructions;
mod lockstep;
mod moves;
mod operands;
mod operations;
mod own_slots;
mod pair;
mod sides;
mod values;

use rustc_hash::FxHashMap;

use super::forms::{Function, Program, Reg};
use super::registers::{Class, RegSet};
use super::stages::{Allocated, Live, Stage};
use crate::framework::language::Invalid;
use crate::framework::verify::{Locate, ensure, invalid};

/// Checks that `after` computes what `before` does, on every path. Both must verify.
pub fn check_allocation(before: &Program<Live>, after: &Program<Allocated>) -> Result<(), Invalid> {
    check(before, after, u8::MAX)
}

/// The same, and that no function has its virtual registers in more than `limit` real ones of each
/// class.
pub fn check_register_limit(
    before: &Program<Live>,
    after: &Program<Allocated>,
    limit: u8,
) -> Result<(), Invalid> {
    check(before, after, limit)
}

fn check(before: &Program<Live>, after: &Program<Allocated>, limit: u8) -> Result<(), Invalid> {
    let is_same_program = before.entry == after.entry && before.globals == after.globals;
    ensure!(is_same_program, "an allocator may not change the entry or the globals");
    let allocated: FxHashMap<_, _> =
        after.functions.iter().map(|function| (function.name, function)).collect();
    for old in &before.functions {
        let new = allocated
            .get(&old.name)
            .ok_or_else(|| invalid!("the function `{}` is gone", old.name))?;
        check_function(old, new, limit).at(new.loc).inside("function", old.name)?;
    }
    ensure!(after.functions.len() == before.functions.len(), "an allocator may not add functions");
    Ok(())
}

fn check_function(
    old: &Function<Live>,
    new: &Function<Allocated>,
    limit: u8,
) -> Result<(), Invalid> {
    ensure!(
        old.parameters == new.parameters,
        "an allocator may not change a function's parameters"
    );
    let with_spills = own_slots::as_spills(old, new)?;
    let in_place_of_virtuals = blocks::follow(old, with_spills.as_ref().unwrap_or(new))?;
    let handed_out = in_place_of_virtuals | (named_registers(new) - named_registers(old));
    for class in [Class::Integer, Class::Float] {
        let names: Vec<_> = handed_out
            .iter()
            .filter(|real| real.class() == class)
            .map(|real| real.to_string())
            .collect();
        ensure!(
            names.len() <= limit.into(),
            "the limit is {limit} registers, and it uses {}",
            names.join(", ")
        );
    }
    Ok(())
}

fn named_registers<S: Stage>(function: &Function<S>) -> RegSet {
    let mut named = RegSet::default();
    for inst in function.blocks.iter().flat_map(|block| &block.code) {
        inst.op.each_register(|register, _| {
            if let Reg::Real(real) = register {
                named.insert(real);
            }
        });
    }
    named
}
