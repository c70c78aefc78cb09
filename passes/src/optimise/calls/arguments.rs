//! Removes the parameters that are the same in every call, and those that are never used.
//!
//! This is constant propagation across the whole program. It matters most for arrays: a function that
//! is only ever given one array comes to know its address and its length.
//!
//! ```text
//! call sort(global:data, 100, %k)                    call sort(%k)
//!
//! function sort(%a: i64, %length: i32, %k: i32) {    function sort(%k: i32) {
//! start:                                             start:
//!                                                      %a: i64 = global:data
//!                                                      %length: i32 = 100
//! ```
//!
//! A function whose address is taken has callers that we cannot see, and keeps its parameters.

use dana_ir::cfg::*;

use crate::analysis::block_id::BlockId;
use crate::analysis::calls::CallGraph;
use crate::analysis::definitions::use_counts;
use crate::analysis::function_id::{FunctionId, FunctionMap};

pub fn arguments(mut program: Program<Ssa>) -> Program<Ssa> {
    let calls = CallGraph::of(&program.functions);
    let passed = solve(&program.functions, &calls);
    let mut is_kept: FunctionMap<Vec<bool>> = calls.map(Vec::new());
    for (id, function) in FunctionId::enumerate(&mut program.functions) {
        let (uses, loc) = (use_counts(function), function.loc);
        let mut constants = Vec::new();
        let keep = |(&Parameter { temp: dest, ty }, passed): (&Parameter, &Passed)| {
            let Passed::Always(constant) = *passed else {
                return calls.is_taken[id] || uses[dest] > 0;
            };
            constants.push(Inst::Assign { dest, ty, value: Value::Copy(constant), loc });
            false
        };
        is_kept[id] = function.parameters.iter().zip(&passed[id]).map(keep).collect();
        function.blocks[BlockId::ENTRY].code.splice(0..0, constants);
    }
    for (index, function) in FunctionId::enumerate(&mut program.functions) {
        retain(&mut function.parameters, &is_kept[index]);
        for call in function.code_mut().filter_map(Inst::call_mut) {
            if let Callee::Function(callee) = call.callee {
                retain(&mut call.arguments, &is_kept[calls.id_of(callee)]);
            }
        }
    }
    program
}

#[derive(Clone, Copy, PartialEq)]
enum Passed {
    Nothing,
    Always(Operand),
    Several,
}

/// A function, and a parameter's position.
type Place = (FunctionId, usize);

/// What each parameter of each function is given. One that is handed on passes on whatever it gets.
fn solve(functions: &[Function<Ssa>], calls: &CallGraph) -> FunctionMap<Vec<Passed>> {
    let mut passed: FunctionMap<_> =
        functions.iter().map(|it| vec![Passed::Nothing; it.parameters.len()]).collect();
    let mut handed_to: FunctionMap<Vec<Vec<Place>>> =
        functions.iter().map(|it| vec![Vec::new(); it.parameters.len()]).collect();
    let mut pending: Vec<(Place, Passed)> = Vec::new();
    for (index, function) in FunctionId::enumerate(functions) {
        let mut positions = function.temps.map(None);
        for (position, parameter) in function.parameters.iter().enumerate() {
            positions[parameter.temp] = Some(position);
            pending.extend(calls.is_taken[index].then_some(((index, position), Passed::Several)));
        }
        for Call { callee, arguments } in function.code().filter_map(Inst::call) {
            let Callee::Function(callee) = *callee else { continue };
            for (position, &argument) in arguments.iter().enumerate() {
                let place = (calls.id_of(callee), position);
                match argument {
                    Operand::Temp(temp) if let Some(own) = positions[temp] => {
                        handed_to[index][own].push(place)
                    }
                    Operand::Temp(_) | Operand::Slot(_) => pending.push((place, Passed::Several)),
                    constant => pending.push((place, Passed::Always(constant))),
                }
            }
        }
    }
    while let Some(((function, position), given)) = pending.pop() {
        let old = passed[function][position];
        let new = if old == Passed::Nothing || old == given { given } else { Passed::Several };
        if new != old {
            passed[function][position] = new;
            pending.extend(handed_to[function][position].iter().map(|&place| (place, new)));
        }
    }
    passed
}

fn retain<T>(items: &mut Vec<T>, is_kept: &[bool]) {
    let mut is_kept = is_kept.iter();
    items.retain(|_| is_kept.next() == Some(&true));
}
