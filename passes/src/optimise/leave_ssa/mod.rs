//! Turns block parameters back into variables, which each jump assigns on its way.
//!
//! A machine's jumps pass no arguments. A copy for each would be right but slow, so a parameter and
//! its argument are *coalesced* into one variable wherever they are never live together.
//!
//! ```text
//!   jump loop(0)                    %i: i32 = 0
//! loop(%i: i32):                    jump loop
//!   %i.2: i32 = %i + 1            loop:
//!   jump loop(%i.2)                 %i: i32 = %i + 1
//!                                   jump loop
//! ```
//!
//! The copies that remain must seem to happen at once, and only on their own edge.

mod coalesce;
mod edges;
mod live_ranges;
mod parallel_copy;

use dana_ir::Memo;
use dana_ir::cfg::*;

use self::coalesce::{Variables, coalesce};
use self::edges::copy_on_edges;
use super::edit::{arrange, renumber};

pub fn leave_ssa(Program { entry, globals, functions }: Program<Ssa>) -> Program<Plain> {
    let functions = functions.into_iter().map(function).collect();
    Program { entry, globals, functions }
}

fn function(mut function: Function<Ssa>) -> Function<Plain> {
    let flow = arrange(&mut function);
    renumber(&mut function);

    let variables = coalesce(&function, &flow);
    rename(&mut function, &variables);
    let Function { name, parameters, result, slots, blocks, mut temps, loc, .. } = function;
    let blocks = copy_on_edges(blocks, &mut temps, &variables, &flow.cfg);
    Function { name, parameters, result, slots, blocks, temps, memo: Memo::default(), loc }
}

/// Gives all the temporaries of a variable the same name.
fn rename(function: &mut Function<Ssa>, variables: &Variables) {
    for parameter in &mut function.parameters {
        parameter.temp = variables.name(parameter.temp);
    }
    for block in function.each_block_mut() {
        block.map_dests(|temp| variables.name(temp));
        block.map_temps(|temp| variables.name(temp));
    }
}
