//! Keeps a variable that lives in memory in a temporary for the length of a loop.
//!
//! It is loaded before the loop and stored on every way out. That is right if nothing else in the
//! loop can touch it: no call, and no load or store whose address might be the same.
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
//! Meanwhile the old value must not stay in memory if it may be an address. Were it the first link of
//! a queue, the collector would keep every link that the loop drops.

use dana_ir::cfg::*;
use dana_ir::scalar::Type;
use dana_ir::{IndexMap, IndexSet, Temp};

use crate::analysis::block_id::BlockId;
use crate::analysis::control_flow::Loop;
use crate::analysis::heap::{allocates, may_collect};
use crate::analysis::memory::{Cell, Object, Regions, View};
use crate::optimise::edit::{
    Labels, each_with_memory, on_ways_out, through_variable, with_preheaders,
};
use crate::optimise::ssa::restore_ssa;

/// More than this would not fit in registers anyway.
const MOST_CELLS: usize = 10;

pub fn loop_variables(program: Program<Ssa>) -> Program<Ssa> {
    let has_heap = allocates(&program.functions);
    each_with_memory(program, |function, flow, view| {
        if flow.innermost_loops().next().is_none() {
            return;
        }
        let flow = &with_preheaders(function, flow);
        let mut labels = Labels::avoiding(&function.blocks);
        let old_count = function.temps.len();
        // Outer loops go first, and leave to inner ones whatever they cannot have.
        for body in flow.loops() {
            let cells = private_cells(&function.blocks[body], view).into_iter();
            let variables: IndexMap<Cell, Temp> =
                cells.map(|it| (it, function.temps.fresh(it.object.short_name()))).collect();
            if variables.is_empty() {
                continue;
            }
            use_variables(&mut function.blocks, body, flow.preheader(body), &variables, view);
            if has_heap
                && function.blocks[body].iter().flat_map(|block| &block.code).any(may_collect)
            {
                wipe_addresses(&mut function.blocks[flow.preheader(body)], &variables);
            }
            let loc = function.blocks[body.header].exit.loc();
            let store = |(cell, &temp): (&Cell, _)| Inst::Store {
                ty: cell.ty,
                address: cell.address(),
                value: Operand::Temp(temp),
                loc,
            };
            let stores: Vec<Inst> = variables.iter().map(store).collect();
            on_ways_out(&mut function.blocks, body, flow, &stores, &mut labels);
        }
        if function.temps.len() > old_count {
            restore_ssa(function);
        }
    })
}

/// The cells that the loop writes, reaches in no other way, and finds with a value in them.
///
/// A slot's cell that the loop stores to before it loads may never have been written: it may be an
/// inlined function's variable. Loading it before the loop would read junk.
fn private_cells(body: &[Block<Ssa>], view: View) -> Vec<Cell> {
    let (mut is_written, mut touched) = (IndexMap::<Cell, bool>::default(), Regions::NONE);
    let mut may_be_junk = IndexSet::default();
    for inst in body.iter().flat_map(|block| &block.code) {
        match view.cell(inst) {
            Some(cell) => {
                let is_store = matches!(inst, Inst::Store { .. });
                if is_store
                    && matches!(cell.object, Object::Slot(_))
                    && !is_written.contains_key(&cell)
                {
                    may_be_junk.insert(cell);
                }
                *is_written.entry(cell).or_default() |= is_store;
            }
            None => touched |= view.effects(inst).touches(),
        }
    }
    let written =
        is_written.keys().copied().filter(|cell| is_written[cell] && !may_be_junk.contains(cell));
    let private =
        written.filter(|cell| !view.usage(cell.object).regions.meets(touched)).take(MOST_CELLS);
    private.filter(|&cell| !is_written.keys().any(|other| other.clashes_with(cell))).collect()
}

fn use_variables(
    blocks: &mut [Block<Ssa>],
    body: Loop,
    preheader: BlockId,
    variables: &IndexMap<Cell, Temp>,
    view: View,
) {
    let loc = blocks[preheader].exit.loc();
    let load = |(cell, &dest): (&Cell, _)| Inst::Assign {
        dest,
        ty: cell.ty,
        value: Value::Load(cell.address()),
        loc,
    };
    blocks[preheader].code.extend(variables.iter().map(load));
    for inst in blocks[body].iter_mut().flat_map(|block| &mut block.code) {
        if let Some(&variable) = view.cell(inst).and_then(|cell| variables.get(&cell)) {
            *inst = through_variable(inst, variable);
        }
    }
}

fn wipe_addresses(preheader: &mut Block<Ssa>, variables: &IndexMap<Cell, Temp>) {
    let loc = preheader.exit.loc();
    let wipe = |cell: &Cell| Inst::Store {
        ty: cell.ty,
        address: cell.address(),
        value: Operand::Int(0),
        loc,
    };
    preheader.code.extend(variables.keys().filter(|cell| cell.ty == Type::ADDRESS).map(wipe));
}
