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
//! Callees are done before their callers. The larger a function, the better the reason must be: a call
//! in a loop, or the only call there is. Functions that nothing calls any more are dropped.
//!
//! The callee's slots now last as long as the caller's frame. In a program with a heap they are cleared
//! where it would have returned, or the collector would keep whatever they point to.

use dana_ir::Routine;
use dana_ir::cfg::*;

use crate::analysis::calls::CallGraph;
use crate::analysis::definitions::size_of;
use crate::analysis::function_id::FunctionMap;
use crate::analysis::heap::allocates;
use crate::optimise::edit::{arrange, prepare, splice_calls};

/// The largest callee that is inlined anywhere; where it may run often; in a loop; and at its only call.
const TINY: usize = 12;
const SMALL: usize = 50;
const MEDIUM: usize = 200;
const LARGE: usize = 600;

/// How far a caller may grow, in instructions and in bytes of slots. A recursive one may be on the
/// stack a million times, and must stay lean.
const ROOM: (usize, u32) = (3000, 4096);
const ROOM_IF_RECURSIVE: (usize, u32) = (400, 128);

pub fn inline(mut program: Program<Ssa>) -> Program<Ssa> {
    let mut functions = program.functions;
    let flows: FunctionMap<_> = functions.iter_mut().map(prepare).collect();
    let calls = CallGraph::of(&functions);
    let has_heap = allocates(&functions);
    let mut candidates: FunctionMap<Option<Candidate>> =
        functions.into_iter().map(|it| Some(Candidate::new(it, has_heap))).collect();
    // Copies may add this much to the whole program, which keeps the time to compile it linear.
    let mut budget =
        3000 + candidates.values().iter().flatten().map(|it| it.size).sum::<usize>() / 4;

    for &index in
        calls.components.iter().flatten().filter(|&&index| calls.callees(index).next().is_some())
    {
        let Some(Candidate { mut function, mut size, .. }) = candidates[index].take() else {
            continue;
        };
        let (largest, mut slot_room) =
            if calls.may_overlap(function.name) { ROOM_IF_RECURSIVE } else { ROOM };
        let runs_once = calls.is_never_called(function.name);
        splice_calls(&mut function, |name, block| {
            let callee = candidates[calls.id_of(name)].as_ref().filter(|it| !it.calls_itself)?;
            let is_only_call =
                calls.call_counts[calls.id_of(name)] == 1 && !calls.is_taken[calls.id_of(name)];
            let (limit, price) = match flows[index].nest.depths[block] {
                _ if is_only_call => (LARGE, 0),
                0 if runs_once => (TINY, callee.size),
                0 => (SMALL, callee.size),
                _ => (MEDIUM, callee.size),
            };
            let is_worthwhile =
                callee.size <= limit && price <= budget && size + callee.size <= largest;
            if callee.slot_bytes > slot_room || !(is_worthwhile || callee.size <= TINY) {
                return None;
            }
            (size, slot_room, budget) =
                (size + callee.size, slot_room - callee.slot_bytes, budget.saturating_sub(price));
            Some(callee.with_clearing.as_ref().unwrap_or(&callee.function))
        });
        candidates[index] = Some(Candidate::new(function, has_heap));
    }

    let mut functions: Vec<_> = candidates.into_iter().flatten().map(|it| it.function).collect();
    let mut is_reached = CallGraph::of(&functions).reached_from(program.entry).into_iter();
    functions.retain(|_| is_reached.next() == Some(true));
    // A callee that never returns leaves the rest of its caller out of reach.
    for function in &mut functions {
        arrange(function);
    }
    program.functions = functions;
    program
}

struct Candidate {
    function: Function<Ssa>,
    /// What to inline instead, if its slots must be cleared.
    with_clearing: Option<Function<Ssa>>,
    size: usize,
    slot_bytes: u32,
    calls_itself: bool,
}

impl Candidate {
    fn new(function: Function<Ssa>, has_heap: bool) -> Candidate {
        let calls_itself = function.calls_of(function.name) > 0;
        let slot_bytes = function.slots.iter().map(|slot| slot.size.next_multiple_of(8)).sum();
        // Blocks count too, or a tree of empty functions could double at every level.
        Candidate {
            size: size_of(&function.blocks).max(function.blocks.len() / 2),
            slot_bytes,
            calls_itself,
            with_clearing: (has_heap && slot_bytes > 0).then(|| clearing_slots(function.clone())),
            function,
        }
    }
}

fn clearing_slots(mut function: Function<Ssa>) -> Function<Ssa> {
    for block in &mut function.blocks {
        let Exit::Return { loc, .. } = block.exit else { continue };
        for slot in function.slots.iter().filter(|slot| slot.size >= 8) {
            let arguments = vec![Operand::Slot(slot.name), Operand::Int(slot.size.into())];
            let call = Call { callee: Callee::Library(Routine::Clear), arguments };
            block.code.push(Inst::Call { call, loc });
        }
    }
    function
}
