//! Turns block parameters back into variables, which each jump assigns on its way.
//!
//! A machine's jumps pass no arguments. A copy for each would be right but slow, so a parameter and
//! its argument are *coalesced* into one variable wherever they are never live together.
//!
//! ```text
//!   jump loop(0)                    %i: i32 = 0
//! loop(%i: i32):                    jump loop
//!   %i.2: i32 = %i + 1            loop:
//!   jump loop(%i.2)                 %i: i32 = %i + 1
//!                                   jump loop
//! ```
//!
//! The copies that remain must seem to happen at once, and only on their own edge.

mod coalesce;

use dana_ir::cfg::*;
use dana_ir::{Loc, Memo, Name, Temp, Temps};
use rustc_hash::FxHashMap;

use self::coalesce::Variables;
use super::edit::{Labels, arrange, renumber};

pub fn leave_ssa(Program { entry, globals, functions }: Program<Ssa>) -> Program<Plain> {
    let functions = functions.into_iter().map(function).collect();
    Program { entry, globals, functions }
}

fn function(mut function: Function<Ssa>) -> Function<Plain> {
    let shape = arrange(&mut function);
    renumber(&mut function);
    let variables = Variables::coalesced(&function, &shape);
    function
        .parameters
        .iter_mut()
        .for_each(|parameter| parameter.temp = variables.name(parameter.temp));
    for block in function.each_block_mut() {
        block.map_dests(|temp| variables.name(temp));
        block.map_temps(|temp| variables.name(temp));
    }

    let Function { name, parameters, result, slots, mut blocks, mut temps, loc, .. } = function;
    let (mut labels, edge) = (Labels::avoiding(&blocks), Name::new("edge"));
    let receivers: Vec<_> =
        blocks.iter_mut().map(|block| std::mem::take(&mut block.parameters)).collect();
    let mut new_blocks = Vec::with_capacity(2 * blocks.len());
    // Those that hold an edge's copies, by the old block that they are to stand before.
    let mut detours: Vec<Vec<Block<Plain>>> = vec![Vec::new(); blocks.len() + 1];
    for (from, Block { label, mut code, exit, .. }) in blocks.into_iter().enumerate() {
        new_blocks.append(&mut detours[from]);
        let (old_exit, loc) = (exit.clone(), exit.loc());
        let exit = exit.map_targets(|Target { label, arguments }| {
            let to = shape.flow.index_of(label);
            let copies = in_sequence(&receivers[to], &arguments, &mut temps, loc);
            // Going round a loop is likely enough to pay for its copies even on the way out.
            let is_harmless =
                |dest: Parameter| !variables.is_needed_off_edge(dest.temp, &old_exit, to, &shape);
            let may_come_early =
                || to <= from && copies.iter().filter_map(Inst::dest).all(is_harmless);
            if copies.is_empty() || matches!(old_exit, Exit::Jump { .. }) || may_come_early() {
                code.extend(copies);
                return label.into();
            }
            let (detour, exit) = (labels.fresh(edge), Exit::Jump { target: label.into(), loc });
            detours[to.max(from + 1)].push(Block {
                label: detour,
                parameters: (),
                code: copies,
                exit,
            });
            detour.into()
        });
        new_blocks.push(Block { label, parameters: (), code, exit });
    }
    new_blocks.extend(detours.pop().into_iter().flatten());
    Function {
        name,
        parameters,
        result,
        slots,
        blocks: new_blocks,
        temps,
        memo: Memo::default(),
        loc,
    }
}

/// Orders the copies so that none overwrites what another still has to read. In a cycle, such as a
/// swap, one value first steps aside.
fn in_sequence(
    parameters: &[Parameter],
    arguments: &[Operand],
    temps: &mut Temps,
    loc: Loc,
) -> Vec<Inst> {
    let wanted =
        || parameters.iter().zip(arguments).filter(|(to, from)| from.temp() != Some(to.temp));
    let mut pending: FxHashMap<Temp, _> =
        wanted().map(|(to, &from)| (to.temp, (to.ty, from))).collect();
    let mut readers: FxHashMap<Temp, usize> = FxHashMap::default();
    wanted()
        .filter_map(|(_, from)| from.temp())
        .for_each(|temp| *readers.entry(temp).or_default() += 1);

    let mut code = Vec::new();
    for breaks_cycles in [false, true] {
        for (&Parameter { temp: first, ty }, _) in wanted() {
            let mut aside = None;
            if breaks_cycles && pending.contains_key(&first) {
                let dest = *aside.insert(temps.fresh(temps.name(first)));
                code.push(Inst::Assign { dest, ty, value: Value::Copy(Operand::Temp(first)), loc });
                readers.remove(&first);
            }
            // Each copy may free its source to be overwritten in turn.
            let mut next = Some(first);
            while let Some(dest) =
                next.filter(|dest| readers.get(dest).is_none_or(|&count| count == 0))
                && let Some((ty, source)) = pending.remove(&dest)
            {
                next = source.temp();
                next.and_then(|temp| readers.get_mut(&temp))
                    .into_iter()
                    .for_each(|count| *count -= 1);
                let source = aside.filter(|_| next == Some(first)).map_or(source, Operand::Temp);
                code.push(Inst::Assign { dest, ty, value: Value::Copy(source), loc });
            }
        }
    }
    code
}
