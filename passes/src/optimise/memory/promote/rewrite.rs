//! Gives each cell a variable, and turns its loads and stores into copies.

use dana_ir::cfg::*;
use dana_ir::{IndexMap, Loc, Temp};

use super::uses::Uses;
use crate::analysis::block_id::BlockId;
use crate::analysis::folding::zero;
use crate::analysis::memory::{Cell, Object, View};
use crate::optimise::edit::through_variable;

/// The variables are assigned many times, so this leaves the function out of SSA.
pub fn rewrite(function: &mut Function<Ssa>, objects: &IndexMap<Object, Uses>, view: View) {
    let mut variables: IndexMap<Cell, Temp> = IndexMap::default();
    for (object, uses) in objects {
        for &cell in &uses.cells {
            variables.insert(cell, function.temps.fresh(object.short_name()));
        }
    }
    let set_to_zero = |cell: &Cell, loc: Loc| {
        let value = Value::Copy(zero(cell.ty));
        Inst::Assign { dest: variables[cell], ty: cell.ty, value, loc }
    };

    for block in &mut function.blocks {
        for inst in std::mem::take(&mut block.code) {
            if let Some(cell) = view.cell(&inst)
                && let Some(&variable) = variables.get(&cell)
            {
                block.code.push(through_variable(&inst, variable));
            } else if let Some(object) = view.cleared_by(&inst)
                && let Some(uses) = objects.get(&object)
            {
                block.code.extend(uses.cells.iter().map(|cell| set_to_zero(cell, inst.loc())));
            } else {
                block.code.push(inst);
            }
        }
    }
    let first_values = variables.keys().map(|cell| set_to_zero(cell, function.loc));
    function.blocks[BlockId::ENTRY].code.splice(0..0, first_values);
    function.slots.retain(|slot| !objects.contains_key(&Object::Slot(slot.name)));
}
