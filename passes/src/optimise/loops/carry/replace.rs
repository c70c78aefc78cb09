//! Replaces each reused load by a variable. The result is not in SSA form.
//!
//! ```text
//! preheader:   %i = 1                   the header's parameters, as the preheader gives them
//!              %x = load […]            the header's code, as far as the last reused load
//!              %carried = %x
//! header:      %x = %carried            in the place of the load
//! latch:       %carried = %y
//! ```

use dana_ir::cfg::*;

use super::reuses::Reuse;
use crate::analysis::counters::SimpleLoop;
use crate::optimise::edit::assignment;

pub fn replace_loads(function: &mut Function<Ssa>, simple_loop: &SimpleLoop, reuses: &[Reuse]) {
    let Some(last) = reuses.last() else { return };
    let Function { blocks, temps, .. } = function;
    let SimpleLoop { body, entry: preheader, latch, .. } = *simple_loop;
    start_first_iteration(blocks, simple_loop, last.position);

    let loc = blocks[preheader].exit.loc();
    for &Reuse { position, loaded, next_value } in reuses {
        let carried = Parameter { temp: temps.fresh(temps.name(loaded.temp)), ty: loaded.ty };
        blocks[preheader].code.push(assignment(carried, Operand::Temp(loaded.temp), loc));
        blocks[body.header].code[position] = assignment(loaded, Operand::Temp(carried.temp), loc);
        blocks[latch].code.push(assignment(carried, next_value, loc));
    }
}

/// Copies the header into the preheader, up to and including that position. The load needs what
/// stands before it, to compute its index and to check it. That code has no store or call, and the
/// header always runs next, so it does no harm that the first iteration will run it again.
fn start_first_iteration(blocks: &mut [Block<Ssa>], simple_loop: &SimpleLoop, position: usize) {
    let header = &blocks[simple_loop.body.header];
    let loc = blocks[simple_loop.entry].exit.loc();
    let mut code = Vec::new();
    for (&parameter, &first) in header.parameters.iter().zip(&simple_loop.firsts) {
        code.push(assignment(parameter, first, loc));
    }
    code.extend_from_slice(&header.code[..=position]);
    blocks[simple_loop.entry].code.extend(code);
}
