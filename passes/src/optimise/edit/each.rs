//! Runs an optimiser on every function, with its blocks arranged and its control flow analysed.
//!
//! A loop with two ways in can only come from a snapshot that someone wrote. It is legal, but no
//! optimiser is prepared for it, so its function is passed over.

use dana_ir::cfg::{Function, Program, Ssa};

use super::arrange::{arrange, renumber};
use super::surveyed::Surveyed;
use crate::analysis::control_flow::ControlFlow;
use crate::analysis::memory::View;

pub fn each(
    program: Program<Ssa>,
    optimise: impl Fn(&mut Function<Ssa>, &ControlFlow),
) -> Program<Ssa> {
    tidy_each(program, |function, flow| {
        renumber(function);
        optimise(function, flow);
    })
}

/// For an optimiser that makes no new temporary, and so does not mind how the old are numbered.
pub fn tidy_each(
    mut program: Program<Ssa>,
    tidy: impl Fn(&mut Function<Ssa>, &ControlFlow),
) -> Program<Ssa> {
    for function in &mut program.functions {
        let flow = arrange(function);
        if flow.nest.is_reducible {
            tidy(function, &flow);
        }
    }
    program
}

/// For one that also asks which memory each instruction may read and write.
pub fn each_with_memory(
    program: Program<Ssa>,
    optimise: impl Fn(&mut Function<Ssa>, &ControlFlow, View),
) -> Program<Ssa> {
    Surveyed::new(program).each(optimise)
}
