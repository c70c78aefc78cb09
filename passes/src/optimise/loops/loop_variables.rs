//! Keeps a variable that lives in memory in a temporary for the length of a loop.
//!
//! This is *register promotion*. The variable is loaded before the loop and stored on every way
//! out. That is right if nothing else in the loop can touch it: no call, and no load or store whose
//! address might be the same.
//!
//! ```text
//! loop:                                      %sum.1: i32 = load [global:sum]
//!   %s: i32 = load [global:sum]            loop(%sum.2: i32):
//!   %t: i32 = %s + %x                        %t: i32 = %sum.2 + %x
//!   store i32 [global:sum] = %t              branch … then loop(%t) else leave.1
//!   branch … then loop else done           leave.1:
//!                                            store i32 [global:sum] = %t
//! ```
//!
//! Meanwhile the old value must not stay in memory if it may be an address. Were it the first link
//! of a queue, the collector would keep every link that the loop drops.

use dana_ir::cfg::*;
use dana_ir::scalar::Type;
use dana_ir::{IndexMap, Loc, Temp};

use crate::analysis::heap::{allocates, may_collect};
use crate::analysis::memory::{Cell, Object, Regions, View};
use crate::optimise::edit::{
    Labels, each_with_memory, on_ways_out, through_variable, with_preheaders,
};
use crate::optimise::ssa::restore_ssa;

/// More than this would not fit in registers anyway.
const MOST_CELLS: usize = 10;

/// The temporary that stands in for each cell.
type Variables = IndexMap<Cell, Temp>;

pub fn loop_variables(program: Program<Ssa>) -> Program<Ssa> {
    let has_heap = allocates(&program.functions);
    each_with_memory(program, |function, flow, view| {
        if !flow.has_loops() {
            return;
        }
        let flow = &with_preheaders(function, flow);
        let mut labels = Labels::avoiding(&function.blocks);
        let Function { blocks, temps, .. } = function;
        let mut has_changed = false;
        // Outer loops go first, and leave to inner ones whatever they cannot have.
        for body in flow.loops() {
            let mut variables = Variables::default();
            for cell in promotable_cells(&blocks[body], view) {
                variables.insert(cell, temps.fresh(cell.object.short_name()));
            }
            if variables.is_empty() {
                continue;
            }
            let preheader = flow.preheader(body);
            load_variables(&mut blocks[preheader], &variables);
            replace_accesses(&mut blocks[body], &variables, view);
            if has_heap && blocks[body].iter().flat_map(|block| &block.code).any(may_collect) {
                wipe_addresses(&mut blocks[preheader], &variables);
            }
            let stores = stores_of(&variables, blocks[body.header].exit.loc());
            on_ways_out(blocks, body, flow, &stores, &mut labels);
            has_changed = true;
        }
        if has_changed {
            restore_ssa(function);
        }
    })
}

/// How a loop uses a cell.
struct Usage {
    is_written: bool,
    /// A slot's cell that the loop stores to before it loads may never have been written: it may be
    /// an inlined function's variable. Loading it before the loop would read junk.
    may_be_junk: bool,
}

/// The cells that the loop writes, reaches in no other way, and finds with a value in them.
fn promotable_cells(body: &[Block<Ssa>], view: View) -> Vec<Cell> {
    let mut usages: IndexMap<Cell, Usage> = IndexMap::default();
    let mut touched_otherwise = Regions::NONE;
    for inst in body.iter().flat_map(|block| &block.code) {
        if let Some(cell) = view.cell(inst) {
            let is_store = matches!(inst, Inst::Store { .. });
            let may_be_junk = is_store && matches!(cell.object, Object::Slot(_));
            let usage = usages.entry(cell).or_insert(Usage { is_written: false, may_be_junk });
            usage.is_written |= is_store;
        } else {
            touched_otherwise |= view.effects(inst).touches();
        }
    }

    let mut cells = Vec::new();
    for (&cell, usage) in &usages {
        let is_aliased = view.usage(cell.object).regions.meets(touched_otherwise);
        if usage.is_written && !usage.may_be_junk && !is_aliased {
            cells.push(cell);
        }
    }
    cells.truncate(MOST_CELLS);
    cells.retain(|&cell| !usages.keys().any(|other| other.clashes_with(cell)));
    cells
}

fn load_variables(preheader: &mut Block<Ssa>, variables: &Variables) {
    let loc = preheader.exit.loc();
    for (cell, &dest) in variables {
        let value = Value::Load(cell.address());
        preheader.code.push(Inst::Assign { dest, ty: cell.ty, value, loc });
    }
}

fn replace_accesses(body: &mut [Block<Ssa>], variables: &Variables, view: View) {
    for inst in body.iter_mut().flat_map(|block| &mut block.code) {
        if let Some(cell) = view.cell(inst)
            && let Some(&variable) = variables.get(&cell)
        {
            *inst = through_variable(inst, variable);
        }
    }
}

fn wipe_addresses(preheader: &mut Block<Ssa>, variables: &Variables) {
    let loc = preheader.exit.loc();
    for &cell in variables.keys() {
        if cell.ty == Type::ADDRESS {
            preheader.code.push(store(cell, Operand::Int(0), loc));
        }
    }
}

fn stores_of(variables: &Variables, loc: Loc) -> Vec<Inst> {
    variables.iter().map(|(&cell, &variable)| store(cell, Operand::Temp(variable), loc)).collect()
}

fn store(cell: Cell, value: Operand, loc: Loc) -> Inst {
    Inst::Store { ty: cell.ty, address: cell.address(), value, loc }
}
