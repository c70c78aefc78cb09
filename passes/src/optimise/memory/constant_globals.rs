//! Replaces the loads of a global that only ever has one value.
//!
//! A language without named constants has variables that are set once at the start. If the entry
//! function stores a constant before anything can read the global, and nothing else writes it, then
//! every load gives that constant. So does every load from a global that nothing writes at all.
//!
//! ```text
//! store i32 [global:modulus] = 1009          store i32 [global:modulus] = 1009
//! …                                          …
//! %m: i32 = load [global:modulus]            %m: i32 = 1009
//! ```

use dana_ir::Name;
use dana_ir::cfg::*;
use rustc_hash::FxHashMap;

use crate::analysis::block_id::BlockId;
use crate::analysis::memory::{Cell, Object, Regions};
use crate::optimise::edit::Surveyed;

pub fn constant_globals(program: Program<Ssa>) -> Program<Ssa> {
    let contents: FxHashMap<Name, _> =
        program.globals.iter().map(|it| (it.name, it.bytes.clone())).collect();
    let surveyed = Surveyed::new(program);
    let constants = set_once(&surveyed);
    surveyed.each(|function, _, view| {
        let first_value = |Cell { object, offset, ty }: Cell| {
            let Object::Global(name) = object else { return None };
            let bytes = contents[&name].0.iter().skip(offset as usize).take(ty.bytes() as usize);
            let value = bytes.rev().fold(0, |value, &byte| value << 8 | i64::from(byte));
            (!view.usage(object).may_change() && !ty.is_float())
                .then_some(Operand::Int(ty.signed(value)))
        };
        for inst in function.code_mut() {
            if let (Some(cell), Inst::Assign { value, .. }) = (view.cell(inst), inst)
                && let Some(constant) = constants.get(&cell).copied().or_else(|| first_value(cell))
            {
                *value = Value::Copy(constant);
            }
        }
    })
}

/// All that the program does happens under some instruction of the entry function, so we read only those.
fn set_once(surveyed: &Surveyed) -> FxHashMap<Cell, Operand> {
    let entry = surveyed.memory.calls.id_of(surveyed.program.entry);
    let (view, dominators) = (surveyed.view(entry), &surveyed.flows[entry].dominators);
    let function = &surveyed.program.functions[entry];
    let mut constants = FxHashMap::default();
    let (mut seen, mut spoiled) = (Regions::NONE, Regions::NONE);
    // The regions that are sure to have been set, at the end of each block.
    let mut set = surveyed.flows[entry].cfg.map(Regions::NONE);
    for (index, block) in BlockId::enumerate(&function.blocks) {
        set[index] = set[dominators.immediate[index]];
        for inst in &block.code {
            let effects = view.effects(inst);
            spoiled |= effects.reads - set[index];
            match (view.cell(inst), inst) {
                (Some(cell), &Inst::Store { value, .. })
                    if !matches!(value, Operand::Temp(_) | Operand::Slot(_))
                        && !seen.meets(effects.writes) =>
                {
                    constants.insert(cell, value);
                    seen |= effects.writes;
                    set[index] |= effects.writes;
                }
                _ => spoiled |= effects.writes,
            }
        }
    }
    constants
        .retain(|cell, _| (view.usage(cell.object).regions - spoiled).meets(Regions::UNSHARED));
    constants
}
