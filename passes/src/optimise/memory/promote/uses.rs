//! How a function uses each object that it names.

use dana_ir::IndexMap;
use dana_ir::cfg::*;

use crate::analysis::block_id::BlockId;
use crate::analysis::memory::{Cell, Object, View};

/// An array with more places in use than this is better left in memory.
const MOST_CELLS: usize = 16;

#[derive(Default)]
pub struct Uses {
    /// The fixed places in it that are loaded or stored.
    pub cells: Vec<Cell>,
    /// Whether it is used in any other way, or its cells overlap, or there are too many.
    pub needs_address: bool,
    /// Whether the function's first block sets all of it before anything else touches it.
    pub is_set_first: bool,
}

pub fn find_uses(function: &Function<Ssa>, view: View) -> IndexMap<Object, Uses> {
    let mut objects: IndexMap<Object, Uses> = IndexMap::default();
    for (id, block) in BlockId::enumerate(function.each_block()) {
        // It counts only if the object has not been met before.
        let first_use = |sets_all: bool| Uses {
            is_set_first: sets_all && id == BlockId::ENTRY,
            ..Uses::default()
        };
        for inst in &block.code {
            if let Some(cell) = view.cell(inst) {
                let is_whole = cell.ty.bytes() == view.usage(cell.object).size;
                let sets_all = is_whole && matches!(inst, Inst::Store { .. });
                objects.entry(cell.object).or_insert(first_use(sets_all)).add(cell);
            } else if let Some(object) = view.cleared_by(inst) {
                objects.entry(object).or_insert(first_use(true));
            } else {
                inst.each_operand(&mut |operand| {
                    if let Some(object) = Object::named_by(operand) {
                        objects.entry(object).or_default().needs_address = true;
                    }
                });
            }
        }
    }
    objects
}

impl Uses {
    fn add(&mut self, cell: Cell) {
        let clashes = self.cells.iter().any(|other| other.clashes_with(cell));
        if clashes || self.cells.len() > MOST_CELLS {
            self.needs_address = true;
        } else if !self.cells.contains(&cell) {
            self.cells.push(cell);
        }
    }
}
