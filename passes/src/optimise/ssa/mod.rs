//! Gives every assignment a temporary of its own: static single assignment, or SSA.
//!
//! Then a name means one value wherever it stands, and what an optimiser learns about it at its
//! assignment is true at every use. Where paths with different values meet, the block takes a
//! *parameter*, and each jump to it passes its own value, like a call that never returns.
//!
//! ```text
//!   %i: i32 = 0                 %i: i32 = 0
//!   jump loop                   jump loop(%i)
//! loop:                       loop(%i.1: i32):
//!   %i: i32 = %i + 1            %i.2: i32 = %i.1 + 1
//!   jump loop                   jump loop(%i.2)
//! ```
//!
//! A block gets a parameter only for a variable that may still be read.

use dana_ir::cfg::*;

use super::edit::{renumber, restore_ssa};

pub fn ssa(Program { entry, globals, functions }: Program<Plain>) -> Program<Ssa> {
    let functions = functions.into_iter().map(function).collect();
    Program { entry, globals, functions }
}

fn function(
    Function { name, parameters, result, slots, blocks, temps, memo, loc }: Function<Plain>,
) -> Function<Ssa> {
    let with_room_for_parameters = |Block { label, code, exit, .. }: Block<Plain>| Block {
        label,
        parameters: Vec::new(),
        code,
        exit: exit.map_targets(|target| target.label.into()),
    };
    let blocks = blocks.into_iter().map(with_room_for_parameters).collect();
    let mut function = Function { name, parameters, result, slots, blocks, temps, memo, loc };
    renumber(&mut function);
    restore_ssa(&mut function);
    function
}
