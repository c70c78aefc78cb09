//! Replaces calls by the code of the function that they call.
//!
//! That saves the call, but what matters more is that the other optimisers now see both sides: a
//! constant argument folds, and a variable passed by reference can go back to a register.
//!
//! ```text
//! %y: i32 = call twice(%x)           jump start.1(%x)
//!                                  start.1(%n.1: i32):
//!                                    %t.2: i32 = %n.1 * 2
//!                                    jump returned.2(%t.2)
//!                                  returned.2(%y: i32):
//! ```
//!
//! Callees are done before their callers. The larger a function, the better the reason must be: a
//! call in a loop, or the only call there is. Functions that nothing calls any more are dropped.
//!
//! The callee's slots now last as long as the caller's frame. In a program with a heap they are
//! cleared where it would have returned, or the collector would keep whatever they point to.

mod candidate;
mod heuristic;

use dana_ir::cfg::*;

use self::candidate::Candidate;
use self::heuristic::Heuristic;
use crate::analysis::calls::CallGraph;
use crate::analysis::function_id::{FunctionId, FunctionMap};
use crate::analysis::heap::allocates;
use crate::optimise::edit::{arrange, prepare, splice_calls};

pub fn inline(mut program: Program<Ssa>) -> Program<Ssa> {
    let flows: FunctionMap<_> = program.functions.iter_mut().map(prepare).collect();
    let calls = CallGraph::of(&program.functions);
    let has_heap = allocates(&program.functions);
    // A function is taken out of this table while its calls are replaced.
    let mut candidates: FunctionMap<Option<Candidate>> = program
        .functions
        .into_iter()
        .map(|function| Some(Candidate::new(function, has_heap)))
        .collect();
    let program_size = candidates.values().iter().flatten().map(|candidate| candidate.size).sum();
    let mut heuristic = Heuristic::new(&calls, program_size);

    let callees_first = calls.components.iter().flatten();
    for &id in callees_first {
        let is_leaf = calls.callees(id).next().is_none();
        if is_leaf {
            continue;
        }
        let mut caller = candidates[id].take().expect("each is put back before the next is taken");
        let mut room = heuristic.room_in(&caller);
        splice_calls(&mut caller.function, |name, block| {
            let callee = candidates[calls.id_of(name)].as_ref()?;
            let is_in_loop = flows[id].nest.depths[block] > 0;
            if heuristic.admit(callee, is_in_loop, &mut room) { Some(callee.body()) } else { None }
        });
        candidates[id] = Some(Candidate::new(caller.function, has_heap));
    }

    program.functions =
        candidates.into_iter().flatten().map(|candidate| candidate.function).collect();
    remove_unreachable_code(&mut program);
    program
}

fn remove_unreachable_code(program: &mut Program<Ssa>) {
    let is_reached = CallGraph::of(&program.functions).reached_from(program.entry);
    for (id, mut function) in FunctionId::enumerate(std::mem::take(&mut program.functions)) {
        if is_reached[id] {
            // A callee that never returns leaves the rest of its caller out of reach.
            arrange(&mut function);
            program.functions.push(function);
        }
    }
}
