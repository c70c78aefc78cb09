//! The rules of x86 code, in all its stages.

mod instructions;
mod intervals;
mod registers;

use self::intervals::Precision;
use super::forms::{Function, Program};
use super::registers::{Class, RegSet};
use super::stages::{Live, Stage};
use crate::framework::stage::Gate;
use crate::framework::verify::{Declarations, Graph, Locate, Verdict, ensure, temps_differ};
pub use registers::is_zeroing;

pub fn verify<S: Stage>(program: &Program<S>) -> Verdict {
    verify_with(program, Precision::Exact)
}

/// The same, but a register may be called live where it is not.
pub fn verify_coarsely(program: &Program<Live>) -> Verdict {
    verify_with(program, Precision::Safe)
}

fn verify_with<S: Stage>(program: &Program<S>, precision: Precision) -> Verdict {
    let mut declarations = Declarations::new(&program.globals)?;
    for function in &program.functions {
        declarations.add_function(function.name, function.parameters).at(function.loc)?;
    }
    let entry = program.entry;
    ensure!(
        declarations.function(entry)?.is_empty(),
        "the entry function `{entry}` may have no parameters"
    );
    for each in &program.functions {
        let verdict = function(each, &mut declarations, precision);
        verdict.at(each.loc).inside("function", each.name)?;
    }
    Ok(())
}

fn function<S: Stage>(
    function: &Function<S>,
    declarations: &mut Declarations<RegSet>,
    precision: Precision,
) -> Verdict {
    instructions::carry_arguments(function.parameters)?;
    let slot_bytes = declarations.set_slots(function.slots.get().map_or(&[], Vec::as_slice))?;
    let graph = Graph::of(&function.blocks, |block| block.exit.loc())?;
    temps_differ(&function.temps)?;
    let mut classes = function.temps.map(None::<Class>);
    let mut rules = instructions::Rules {
        declarations,
        slot_bytes,
        temps: &function.temps,
        classes: &mut classes,
    };
    for (number, block) in function.blocks.iter().enumerate() {
        let on_entry = if number == 0 { function.parameters } else { RegSet::default() };
        let verdict = rules
            .block(block)
            .and_then(|()| registers::within_block(block, on_entry, &function.temps));
        verdict.inside("block", block.label)?;
    }
    if S::Virtuals::OPEN.is_some() {
        let mut accesses = super::accesses::of_virtuals(function, |register| register.temp.index());
        registers::written_before_read(function, &graph, &mut accesses, &classes)?;
        if S::Liveness::OPEN.is_some() {
            intervals::verify(function, &graph, &mut accesses, &classes, precision)?;
        }
    }
    Ok(())
}
