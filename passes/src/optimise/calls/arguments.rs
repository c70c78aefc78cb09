//! Removes the parameters that are the same in every call, and those that are never used.
//!
//! This is *interprocedural constant propagation*, and *dead argument elimination*. It matters most
//! for arrays: a function that is only ever given one array comes to know its address and its
//! length.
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
use crate::optimise::edit::assignment;

pub fn arguments(mut program: Program<Ssa>) -> Program<Ssa> {
    let calls = CallGraph::of(&program.functions);
    let passed = propagate_constants(&program.functions, &calls);
    let mut is_kept: FunctionMap<Vec<bool>> = calls.map(Vec::new());
    for (id, function) in FunctionId::enumerate(&mut program.functions) {
        is_kept[id] = remove_parameters(function, &passed[id], calls.is_taken[id]);
    }
    for function in &mut program.functions {
        for call in function.code_mut().filter_map(Inst::call_mut) {
            if let Callee::Function(callee) = call.callee {
                retain(&mut call.arguments, &is_kept[calls.id_of(callee)]);
            }
        }
    }
    program
}

/// What a parameter is given: the lattice of constant propagation, from its top to its bottom.
#[derive(Clone, Copy, PartialEq)]
enum Passed {
    Nothing,
    Always(Operand),
    Several,
}

impl Passed {
    fn meet(self, other: Passed) -> Passed {
        match (self, other) {
            (Passed::Nothing, only) | (only, Passed::Nothing) => only,
            _ if self == other => self,
            _ => Passed::Several,
        }
    }
}

/// One parameter of one function.
#[derive(Clone, Copy)]
struct Formal {
    function: FunctionId,
    position: usize,
}

/// News for the worklist: that parameter may be given that.
struct Binding {
    formal: Formal,
    given: Passed,
}

/// What each parameter of each function is given.
fn propagate_constants(functions: &[Function<Ssa>], calls: &CallGraph) -> FunctionMap<Vec<Passed>> {
    let mut worklist = Vec::new();
    let mut handed_to: FunctionMap<Vec<Vec<Formal>>> = calls.map(Vec::new());
    let mut passed: FunctionMap<Vec<Passed>> = calls.map(Vec::new());
    for (id, function) in FunctionId::enumerate(functions) {
        handed_to[id] = scan_calls(function, calls, &mut worklist);
        passed[id] = vec![Passed::Nothing; function.parameters.len()];
        if calls.is_taken[id] {
            for position in 0..function.parameters.len() {
                let formal = Formal { function: id, position };
                worklist.push(Binding { formal, given: Passed::Several });
            }
        }
    }
    while let Some(Binding { formal: Formal { function, position }, given }) = worklist.pop() {
        let old = passed[function][position];
        let new = old.meet(given);
        if new != old {
            passed[function][position] = new;
            for &formal in &handed_to[function][position] {
                worklist.push(Binding { formal, given: new });
            }
        }
    }
    passed
}

/// Puts the arguments of the caller's calls on the worklist. One that is a parameter of its own
/// passes on whatever that gets: the result says where each of those is handed to.
fn scan_calls(
    caller: &Function<Ssa>,
    calls: &CallGraph,
    worklist: &mut Vec<Binding>,
) -> Vec<Vec<Formal>> {
    let mut own_positions = caller.temps.map(None);
    for (position, parameter) in caller.parameters.iter().enumerate() {
        own_positions[parameter.temp] = Some(position);
    }
    let mut handed_to = vec![Vec::new(); caller.parameters.len()];
    for call in caller.code().filter_map(Inst::call) {
        let Callee::Function(callee) = call.callee else { continue };
        for (position, &argument) in call.arguments.iter().enumerate() {
            let formal = Formal { function: calls.id_of(callee), position };
            match argument {
                Operand::Temp(temp) if let Some(own) = own_positions[temp] => {
                    handed_to[own].push(formal);
                }
                Operand::Temp(_) | Operand::Slot(_) => {
                    worklist.push(Binding { formal, given: Passed::Several });
                }
                constant => worklist.push(Binding { formal, given: Passed::Always(constant) }),
            }
        }
    }
    handed_to
}

/// Makes the constant ones assignments, drops the dead ones, and tells which are left.
fn remove_parameters(function: &mut Function<Ssa>, passed: &[Passed], is_taken: bool) -> Vec<bool> {
    let uses = use_counts(function);
    let mut constants = Vec::new();
    let mut is_kept = Vec::new();
    for (&parameter, &given) in function.parameters.iter().zip(passed) {
        if let Passed::Always(constant) = given {
            constants.push(assignment(parameter, constant, function.loc));
            is_kept.push(false);
        } else {
            is_kept.push(is_taken || uses[parameter.temp] > 0);
        }
    }
    function.blocks[BlockId::ENTRY].code.splice(0..0, constants);
    retain(&mut function.parameters, &is_kept);
    is_kept
}

fn retain<T>(items: &mut Vec<T>, is_kept: &[bool]) {
    let mut is_kept = is_kept.iter();
    items.retain(|_| is_kept.next() == Some(&true));
}
