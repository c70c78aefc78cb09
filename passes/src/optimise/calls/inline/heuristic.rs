//! Decides which call sites are worth the growth in code.

use super::candidate::Candidate;
use crate::analysis::calls::CallGraph;

/// The largest callee that is inlined anywhere.
const TINY: usize = 12;
/// In a caller that may run often.
const SMALL: usize = 50;
/// In a loop.
const MEDIUM: usize = 200;
/// At its only call.
const LARGE: usize = 600;

pub struct Heuristic<'a> {
    calls: &'a CallGraph,
    /// What copies may still add to the whole program, which keeps the time to compile it linear.
    budget: usize,
}

/// What one caller can still take.
pub struct Room {
    instructions: usize,
    slot_bytes: u32,
    runs_once: bool,
}

impl Heuristic<'_> {
    pub fn new(calls: &CallGraph, program_size: usize) -> Heuristic<'_> {
        Heuristic { calls, budget: 3000 + program_size / 4 }
    }

    pub fn room_in(&self, caller: &Candidate) -> Room {
        let name = caller.function.name;
        // A recursive function may be on the stack a million times, and must stay lean.
        let is_recursive = self.calls.may_overlap(name);
        let largest: usize = if is_recursive { 400 } else { 3000 };
        Room {
            instructions: largest.saturating_sub(caller.size),
            slot_bytes: if is_recursive { 128 } else { 4096 },
            runs_once: self.calls.is_never_called(name),
        }
    }

    /// Whether to inline at this call site. If so, it is charged to the room and to the budget.
    pub fn admit(&mut self, callee: &Candidate, is_in_loop: bool, room: &mut Room) -> bool {
        if callee.calls_itself || callee.slot_bytes > room.slot_bytes {
            return false;
        }
        let id = self.calls.id_of(callee.function.name);
        let is_only_call = self.calls.call_counts[id] == 1 && !self.calls.is_taken[id];
        let largest = if is_only_call {
            LARGE
        } else if is_in_loop {
            MEDIUM
        } else if room.runs_once {
            TINY
        } else {
            SMALL
        };
        // After its only call is inlined the callee is dropped, so the program does not grow.
        let growth = if is_only_call { 0 } else { callee.size };
        let fits =
            callee.size <= largest && callee.size <= room.instructions && growth <= self.budget;
        if !fits && callee.size > TINY {
            return false;
        }
        room.instructions = room.instructions.saturating_sub(callee.size);
        room.slot_bytes -= callee.slot_bytes;
        self.budget = self.budget.saturating_sub(growth);
        true
    }
}
