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

use crate::analysis::calls::CallGraph;
use crate::analysis::definitions::use_counts;

pub fn arguments(mut program: Program<Ssa>) -> Program<Ssa> {
    let calls = CallGraph::of(&program.functions);
    let passed = solve(&program.functions, &calls);
    let mut is_kept: Vec<Vec<bool>> = Vec::new();
    for ((function, passed), is_taken) in
        program.functions.iter_mut().zip(passed).zip(&calls.is_taken)
    {
        let (uses, loc) = (use_counts(function), function.loc);
        let mut constants = Vec::new();
        let keep = |(&Parameter { temp: dest, ty }, passed): (&Parameter, Passed)| {
            let Passed::Always(constant) = passed else { return *is_taken || uses[dest] > 0 };
            constants.push(Inst::Assign { dest, ty, value: Value::Copy(constant), loc });
            false
        };
        is_kept.push(function.parameters.iter().zip(passed).map(keep).collect());
        function.blocks[0].code.splice(0..0, constants);
    }
    for (index, function) in program.functions.iter_mut().enumerate() {
        retain(&mut function.parameters, &is_kept[index]);
        for call in function.code_mut().filter_map(Inst::call_mut) {
            if let Callee::Function(callee) = call.callee {
                retain(&mut call.arguments, &is_kept[calls.index_of(callee)]);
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

/// A function's index, and a parameter's position.
type Place = (usize, usize);

/// What each parameter of each function is given. One that is handed on passes on whatever it gets.
fn solve(functions: &[Function<Ssa>], calls: &CallGraph) -> Vec<Vec<Passed>> {
    let mut passed: Vec<_> =
        functions.iter().map(|it| vec![Passed::Nothing; it.parameters.len()]).collect();
    let mut handed_to: Vec<Vec<Vec<Place>>> =
        functions.iter().map(|it| vec![Vec::new(); it.parameters.len()]).collect();
    let mut pending: Vec<(Place, Passed)> = Vec::new();
    for (index, function) in functions.iter().enumerate() {
        let mut positions = function.temps.map(None);
        for (position, parameter) in function.parameters.iter().enumerate() {
            positions[parameter.temp] = Some(position);
            pending.extend(calls.is_taken[index].then_some(((index, position), Passed::Several)));
        }
        for Call { callee, arguments } in function.code().filter_map(Inst::call) {
            let Callee::Function(callee) = *callee else { continue };
            for (position, &argument) in arguments.iter().enumerate() {
                let place = (calls.index_of(callee), position);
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
