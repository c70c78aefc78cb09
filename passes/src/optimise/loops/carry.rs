//! Hands a value from one time round a loop to the next, where it would have been loaded again.
//!
//! In dynamic programming, what is stored to `a[i]` is read straight back as `a[i - 1]`. A trip through
//! memory takes several cycles, and each time round has to wait for it.
//!
//! ```text
//! loop(%i: i32):                              %x.1: i32 = load [%a + %first*4 + -4]
//!   %x: i32 = load [%a + %i*4 + -4]         loop(%i: i32, %x: i32):
//!   %y: i32 = %x * 3                          %y: i32 = %x * 3
//!   store i32 [%a + %i*4] = %y                store i32 [%a + %i*4] = %y
//! ```
//!
//! The first value is loaded before the loop, after a copy of any checks that stood before the load.

use dana_ir::TempMap;
use dana_ir::cfg::*;

use crate::analysis::block_id::BlockId;
use crate::analysis::counters::SimpleLoop;
use crate::analysis::definitions::{Definitions, defining_blocks};
use crate::analysis::memory::View;
use crate::optimise::edit::{each_with_memory, with_preheaders};
use crate::optimise::ssa::restore_ssa;

/// How far into the header, and how far back from the latch's end, we look.
const WINDOW: usize = 40;

pub fn carry(program: Program<Ssa>) -> Program<Ssa> {
    each_with_memory(program, |function, flow, view| {
        if flow.innermost_loops().next().is_none() {
            return;
        }
        let flow = &with_preheaders(function, flow);
        let (known, defined_in, old_count) =
            (Definitions::of(function), defining_blocks(function), function.temps.len());
        for body in flow.innermost_loops() {
            if let Some(simple_loop) = SimpleLoop::of(body, &function.blocks, flow, &known) {
                let relays = relays(&function.blocks, &simple_loop, &defined_in, view);
                hand_on(function, &simple_loop, &relays);
            }
        }
        if function.temps.len() > old_count {
            restore_ssa(function);
        }
    })
}

/// The position of a load in the header, and the value in the latch that it will get next time.
type Relay = (usize, Operand);

fn relays(
    blocks: &[Block<Ssa>],
    simple_loop: &SimpleLoop,
    defined_in: &TempMap<BlockId>,
    view: View,
) -> Vec<Relay> {
    // The address as it will be that many times round from now, in terms of the counter as it is now.
    let ahead = |address: Address, rounds: i64| {
        let Scaled { temp, scale } = address.index?;
        let counter = simple_loop
            .counters
            .iter()
            .find(|it| it.parameter.temp == temp || it.next.temp() == Some(temp))?;
        let steps = rounds + i64::from(counter.parameter.temp != temp);
        let index = Some(Scaled { temp: counter.parameter.temp, scale });
        let is_fixed =
            address.base.temp().is_none_or(|base| defined_in[base] < simple_loop.body.header);
        Address { index, ..address }
            .moved_by(steps * counter.step * i64::from(scale))
            .filter(|_| is_fixed)
    };
    let head = blocks[simple_loop.body.header].code.iter().take(WINDOW);
    let loads = head
        .take_while(|inst| inst.call().is_none() && !matches!(inst, Inst::Store { .. }))
        .enumerate();
    let relay = |(position, load): (usize, &Inst)| {
        let (address, ty) = load.access()?;
        let wanted = (ahead(address, 1)?, ty);
        for inst in blocks[simple_loop.latch].code.iter().rev().take(WINDOW) {
            let place =
                inst.access().map(|(address, ty)| (ahead(address, 0).unwrap_or(address), ty));
            match *inst {
                Inst::Store { value, .. } if place == Some(wanted) => {
                    return Some((position, value));
                }
                Inst::Assign { dest, .. } if place == Some(wanted) => {
                    return Some((position, Operand::Temp(dest)));
                }
                _ if !view.effects(inst).writes.meets(view.regions(address.base)) => {}
                _ => _ = place.filter(|&place| !view.may_overlap(place, wanted))?,
            }
        }
        None
    };
    loads.filter_map(relay).collect()
}

fn hand_on(function: &mut Function<Ssa>, simple_loop: &SimpleLoop, relays: &[Relay]) {
    let Some(&(last, _)) = relays.last() else { return };
    let (Function { blocks, temps, .. }, header) = (function, simple_loop.body.header);
    let loc = blocks[simple_loop.entry].exit.loc();
    let set = |Parameter { temp: dest, ty }, source| Inst::Assign {
        dest,
        ty,
        value: Value::Copy(source),
        loc,
    };

    let firsts = blocks[simple_loop.entry].exit.targets().flat_map(|target| &target.arguments);
    let mut before: Vec<Inst> =
        blocks[header].parameters.iter().zip(firsts).map(|(&it, &first)| set(it, first)).collect();
    before.extend_from_slice(&blocks[header].code[..=last]);
    for &(position, next) in relays {
        let Some(loaded) = blocks[header].code[position].dest() else { continue };
        let carried = Parameter { temp: temps.fresh(temps.name(loaded.temp)), ..loaded };
        before.push(set(carried, Operand::Temp(loaded.temp)));
        blocks[header].code[position] = set(loaded, Operand::Temp(carried.temp));
        blocks[simple_loop.latch].code.push(set(carried, next));
    }
    blocks[simple_loop.entry].code.extend(before);
}
