//! Moves variables from memory to temporaries, where nothing needs their address any more.
//!
//! A variable is in memory because it was passed by reference or shared with an inner function. Once
//! those calls are inlined, all that is left is loads and stores at fixed places. Each place becomes a
//! variable, and building SSA does the rest.
//!
//! ```text
//! store i32 [slot:n] = 5             %n.1: i32 = 5
//! %x: i32 = load [slot:n]            %x: i32 = %n.1
//! ```
//!
//! A global qualifies too, if just one function uses it and no call needs what the last one left there.

use dana_ir::cfg::*;
use dana_ir::{IndexMap, Temp};
use rustc_hash::FxHashSet;

use crate::analysis::folding::zero;
use crate::analysis::memory::{Cell, Object, View};
use crate::optimise::edit::{each_with_memory, through_variable};
use crate::optimise::ssa::restore_ssa;

/// An array with more places in use than this is better left in memory.
const MOST_CELLS: usize = 16;

pub fn promote(program: Program<Ssa>) -> Program<Ssa> {
    let entry = program.entry;
    let with_contents: FxHashSet<_> =
        program.globals.iter().filter(|it| !it.bytes.0.is_empty()).map(|it| it.name).collect();
    each_with_memory(program, |function, _, view| {
        let calls = &view.memory.calls;
        let runs_once = function.name == entry && calls.is_never_called(entry);
        let is_own = |object: Object, uses: &Uses| match object {
            Object::Slot(_) => true,
            Object::Global(_)
                if view.usage(object).users > 1 || calls.may_overlap(function.name) =>
            {
                false
            }
            Object::Global(name) => {
                uses.is_set_first || (runs_once && !with_contents.contains(&name))
            }
        };
        let mut objects = uses(function, view);
        objects.retain(|&object, uses| {
            !uses.needs_address && !view.usage(object).is_exposed && is_own(object, uses)
        });
        if !objects.is_empty() {
            rewrite(function, objects, view);
        }
    })
}

#[derive(Default)]
struct Uses {
    cells: Vec<Cell>,
    needs_address: bool,
    /// Whether the function's first block sets all of it before anything else touches it.
    is_set_first: bool,
}

fn uses(function: &Function<Ssa>, view: View) -> IndexMap<Object, Uses> {
    let mut objects: IndexMap<Object, Uses> = IndexMap::default();
    for (index, inst) in function
        .blocks
        .iter()
        .enumerate()
        .flat_map(|(index, it)| it.code.iter().map(move |inst| (index, inst)))
    {
        if let Some(cell) = view.cell(inst) {
            let is_set_first = index == 0
                && matches!(inst, Inst::Store { .. })
                && cell.ty.bytes() == view.usage(cell.object).size;
            let uses =
                objects.entry(cell.object).or_insert(Uses { is_set_first, ..Uses::default() });
            uses.needs_address |= uses.cells.iter().any(|other| other.clashes_with(cell))
                || uses.cells.len() > MOST_CELLS;
            if !uses.needs_address && !uses.cells.contains(&cell) {
                uses.cells.push(cell);
            }
        } else if let Some(object) = view.cleared_by(inst) {
            objects.entry(object).or_insert(Uses { is_set_first: index == 0, ..Uses::default() });
        } else {
            inst.each_operand(&mut |operand| {
                Object::named_by(operand)
                    .into_iter()
                    .for_each(|it| objects.entry(it).or_default().needs_address = true);
            });
        }
    }
    objects
}

fn rewrite(function: &mut Function<Ssa>, objects: IndexMap<Object, Uses>, view: View) {
    let cells = objects.values().flat_map(|uses| &uses.cells);
    let variables: IndexMap<Cell, Temp> =
        cells.map(|&cell| (cell, function.temps.fresh(cell.object.short_name()))).collect();
    let set_to_zero = |cell: &Cell, loc| Inst::Assign {
        dest: variables[cell],
        ty: cell.ty,
        value: Value::Copy(zero(cell.ty)),
        loc,
    };
    let mut code: Vec<Inst> =
        variables.keys().map(|cell| set_to_zero(cell, function.loc)).collect();
    for block in &mut function.blocks {
        for inst in block.code.drain(..) {
            match (
                view.cell(&inst).and_then(|cell| variables.get(&cell)),
                view.cleared_by(&inst).and_then(|it| objects.get(&it)),
            ) {
                (Some(&variable), _) => code.push(through_variable(&inst, variable)),
                (_, Some(uses)) => {
                    code.extend(uses.cells.iter().map(|cell| set_to_zero(cell, inst.loc())))
                }
                _ => code.push(inst),
            }
        }
        block.code.append(&mut code);
    }
    function.slots.retain(|slot| !objects.contains_key(&Object::Slot(slot.name)));
    restore_ssa(function);
}
