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
use crate::analysis::memory::{Cell, Object, Regions, View};
use crate::optimise::edit::Surveyed;

/// The bytes that each global starts with. Any after those are zeros.
type Contents = FxHashMap<Name, Vec<u8>>;

pub fn constant_globals(program: Program<Ssa>) -> Program<Ssa> {
    let contents: Contents =
        program.globals.iter().map(|global| (global.name, global.bytes.0.to_vec())).collect();
    let surveyed = Surveyed::new(program);
    let stored = stored_once(&surveyed);
    surveyed.each(|function, _, view| {
        for inst in function.code_mut() {
            let Some(cell) = view.cell(inst) else { continue };
            let Inst::Assign { value: load, .. } = inst else { continue };
            if let Some(&constant) = stored.get(&cell) {
                *load = Value::Copy(constant);
            } else if let Some(constant) = never_written(cell, &contents, view) {
                *load = Value::Copy(constant);
            }
        }
    })
}

/// The cells that are given a constant before any read, in a global that nothing else writes.
///
/// All that the program does happens under some instruction of the entry function, and a call's
/// effects include those of all that it calls. So we read only that function.
fn stored_once(surveyed: &Surveyed) -> FxHashMap<Cell, Operand> {
    let entry = surveyed.memory.calls.id_of(surveyed.program.entry);
    let function = &surveyed.program.functions[entry];
    let flow = &surveyed.flows[entry];
    let view = surveyed.view(entry);

    let mut constants = FxHashMap::default();
    // The regions that have been given a constant, anywhere so far.
    let mut stored = Regions::NONE;
    // Those that may be read before that store, or written by anything else.
    let mut spoiled = Regions::NONE;
    // For each block, those whose store dominates its end.
    let mut surely_stored = flow.cfg.map(Regions::NONE);
    for (id, block) in BlockId::enumerate(function.each_block()) {
        surely_stored[id] = surely_stored[flow.dominators.immediate[id]];
        for inst in &block.code {
            let effects = view.effects(inst);
            spoiled |= effects.reads - surely_stored[id];
            if let Inst::Store { value, .. } = *inst
                && let Some(cell) = view.cell(inst)
                && is_constant(value)
                && !stored.meets(effects.writes)
            {
                constants.insert(cell, value);
                stored |= effects.writes;
                surely_stored[id] |= effects.writes;
            } else {
                spoiled |= effects.writes;
            }
        }
    }

    // What was found of a region is true of a global only if it has the region to itself.
    let trusted = Regions::UNSHARED - spoiled;
    constants.retain(|cell, _| view.usage(cell.object).regions.meets(trusted));
    constants
}

/// Whether it means the same in every function.
fn is_constant(operand: Operand) -> bool {
    !matches!(operand, Operand::Temp(_) | Operand::Slot(_))
}

/// The integer that the cell starts with, if it is in a global that cannot change.
fn never_written(cell: Cell, contents: &Contents, view: View) -> Option<Operand> {
    let Cell { object: Object::Global(name), offset, ty } = cell else { return None };
    if view.usage(cell.object).may_change() || ty.is_float() {
        return None;
    }
    let mut bytes = [0; 8];
    let given = contents[&name].iter().skip(offset as usize).take(ty.bytes() as usize);
    for (position, &byte) in given.enumerate() {
        bytes[position] = byte;
    }
    Some(Operand::Int(ty.signed(i64::from_le_bytes(bytes))))
}
