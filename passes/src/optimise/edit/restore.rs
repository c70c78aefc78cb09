//! Builds SSA, for a function in which some temporaries are assigned more than once.
//!
//! This is Cytron's method. Two assignments first meet at the dominance frontier of their blocks,
//! so a parameter goes there; and as that is one more assignment, also at its own frontier. Then a
//! walk down the dominator tree gives each assignment a new name, and each use the latest one.
//!
//! So an optimiser may copy blocks, or assign a variable here and there, and leave the rest to this.

use dana_ir::cfg::*;
use dana_ir::{Temp, TempMap};
use smallvec::SmallVec;

use super::arrange::arrange;
use crate::analysis::scoped::Scoped;
use crate::analysis::shape::Shape;

pub fn restore_ssa(function: &mut Function<Ssa>) {
    let shape = arrange(function);
    let (variables, indices) = variables(function);
    if !variables.is_empty() {
        add_parameters(function, &shape, &variables);
        rename(function, &shape, &indices);
    }
}

/// The load or the store, as it would be if its place in memory were that variable.
pub fn through_variable(access: &Inst, variable: Temp) -> Inst {
    match *access {
        Inst::Store { ty, value, loc, .. } => {
            Inst::Assign { dest: variable, ty, value: Value::Copy(value), loc }
        }
        Inst::Assign { dest, ty, loc, .. } => {
            Inst::Assign { dest, ty, value: Value::Copy(Operand::Temp(variable)), loc }
        }
        _ => unreachable!("only a load or a store has a place in memory"),
    }
}

/// A temporary with several assignments.
struct Variable {
    name: Parameter,
    writers: SmallVec<[usize; 4]>,
    /// The blocks that read it before they write it.
    readers: SmallVec<[usize; 4]>,
}

/// The variables, and the index among them of each temporary that is one.
fn variables(function: &Function<Ssa>) -> (Vec<Variable>, TempMap<Option<u32>>) {
    let (mut variables, mut indices) = (Vec::new(), function.temps.map(None));
    let mut is_assigned = function.temps.map(false);
    for name in
        function.parameters.iter().copied().chain(function.each_block().flat_map(Block::dests))
    {
        if std::mem::replace(&mut is_assigned[name.temp], true) && indices[name.temp].is_none() {
            indices[name.temp] = Some(variables.len() as u32);
            variables.push(Variable { name, writers: SmallVec::new(), readers: SmallVec::new() });
        }
    }
    let mut access = |temp: Temp, block: usize, is_write: bool| {
        let Some(Variable { writers, readers, .. }) =
            indices[temp].map(|it| &mut variables[it as usize])
        else {
            return;
        };
        if writers.last() != Some(&block) {
            if is_write { writers } else { readers }.push(block);
        }
    };
    function.parameters.iter().for_each(|parameter| access(parameter.temp, 0, true));
    for (index, block) in function.each_block().enumerate() {
        block.parameters.iter().for_each(|parameter| access(parameter.temp, index, true));
        for inst in &block.code {
            inst.each_temp(|temp| access(temp, index, false));
            inst.dest().into_iter().for_each(|dest| access(dest.temp, index, true));
        }
        block.exit.each_temp(|temp| access(temp, index, false));
    }
    (variables, indices)
}

/// For now, both a new parameter and its arguments are the variable itself.
fn add_parameters(
    function: &mut Function<Ssa>,
    Shape { flow, dominators, .. }: &Shape,
    variables: &[Variable],
) {
    let frontiers = dominators.frontiers(flow);
    // For each block, the last variable that it was found to write, and to need on entry.
    let (mut writes, mut needs) = (vec![None; flow.len()], vec![None; flow.len()]);
    let mut pending = Vec::new();
    for Variable { name, writers, readers } in variables.iter().filter(|it| !it.readers.is_empty())
    {
        let this = Some(name.temp);
        writers.iter().for_each(|&block| writes[block] = this);
        pending.extend_from_slice(readers);
        while let Some(block) = pending.pop() {
            if std::mem::replace(&mut needs[block], this) != this {
                pending.extend(flow.predecessors(block).filter(|&from| writes[from] != this));
            }
        }
        pending.extend_from_slice(writers);
        while let Some(block) = pending.pop() {
            for &join in &frontiers[block] {
                if needs[join].take_if(|needed| *needed == name.temp).is_some() {
                    function.blocks[join].parameters.push(*name);
                    pending.push(join);
                }
            }
        }
    }
    for from in 0..flow.len() {
        for (side, to) in flow.targets(from).enumerate() {
            let given =
                function.blocks[from].exit.targets().nth(side).map_or(0, |it| it.arguments.len());
            let added =
                function.blocks[to].parameters[given..].iter().map(|it| Operand::Temp(it.temp));
            let added: SmallVec<[Operand; 8]> = added.collect();
            if let Some(target) = function.blocks[from].exit.targets_mut().nth(side) {
                target.arguments.extend(added);
            }
        }
    }
}

/// The first assignment of a variable keeps its name.
fn rename(function: &mut Function<Ssa>, shape: &Shape, indices: &TempMap<Option<u32>>) {
    let Function { parameters, blocks, temps, .. } = function;
    let (mut latest, mut is_taken) = (Scoped::new(temps.map(None)), temps.map(false));
    parameters.iter().for_each(|parameter| is_taken[parameter.temp] = true);
    let mut assign = |dest: &mut Temp, latest: &mut Scoped<Option<Temp>>| {
        if indices[*dest].is_some() && std::mem::replace(&mut is_taken[*dest], true) {
            let fresh = temps.fresh(temps.name(*dest));
            latest.set(std::mem::replace(dest, fresh), Some(fresh));
        }
    };
    for &index in &shape.dominators.preorder {
        latest.enter(index, &shape.dominators);
        let block = &mut blocks[index];
        block.parameters.iter_mut().for_each(|parameter| assign(&mut parameter.temp, &mut latest));
        for inst in &mut block.code {
            inst.map_temps(|temp| latest[temp].unwrap_or(temp));
            if let Inst::Assign { dest, .. } = inst {
                assign(dest, &mut latest);
            }
        }
        block.exit.map_temps(|temp| latest[temp].unwrap_or(temp));
    }
}
