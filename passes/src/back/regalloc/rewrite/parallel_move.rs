//! Orders moves that must seem to happen all at once.
//!
//! With `rax → rbx` and `rbx → rcx`, the second must go first. So a move goes only when no other
//! still has to read its destination. If none can go, the rest form cycles, as in a swap. One value
//! then steps aside into its own spill slot, which needs no spare register, and comes back later.

use crate::back::regalloc::common::allocation::Move;
use crate::back::regalloc::common::interval::Location::SpillSlot;

pub fn sequence(mut pending: Vec<Move>) -> Vec<Move> {
    // A slot belongs to one value, so a store overwrites nothing that another move wants.
    let mut ordered: Vec<Move> = pending.extract_if(.., |step| step.is_store()).collect();
    while !pending.is_empty() {
        let is_ready = |candidate: &Move| pending.iter().all(|other| other.from != candidate.to);
        if let Some(ready) = pending.iter().position(is_ready) {
            ordered.push(pending.remove(ready));
        } else if let Some(stuck) = pending.iter_mut().find(|step| step.from != SpillSlot) {
            ordered.push(Move { to: SpillSlot, ..*stuck });
            stuck.from = SpillSlot;
        }
    }
    ordered
}

#[cfg(test)]
mod tests {
    use dana_ir::Temp;
    use dana_ir::x86::{Class, Real, Virtual};

    use super::*;
    use crate::back::regalloc::common::interval::Location::{self, Register};

    /// Every way for four values to lie among four registers and their own slots.
    fn arrangements() -> Vec<[Location; 4]> {
        let registers = [Real::Rax, Real::Rcx, Real::Rdx, Real::Rbx].map(Register);
        let location = |digit: usize| registers.get(digit).copied().unwrap_or(SpillSlot);
        let all = (0..625).map(|code| [1, 5, 25, 125].map(|place| location(code / place % 5)));
        let users = |places: &[Location; 4], register| {
            places.iter().filter(|&place| place == register).count()
        };
        all.filter(|places| registers.iter().all(|register| users(places, register) <= 1)).collect()
    }

    #[test]
    fn every_value_arrives() {
        let cell = |location: Location, value: usize| {
            location.register().map_or(4 + value, |register| register as usize)
        };
        let arrangements = arrangements();
        for before in &arrangements {
            for after in &arrangements {
                let mut contents = [None; 8];
                let mut moves = Vec::new();
                for index in 0..4 {
                    contents[cell(before[index], index)] = Some(index);
                    let value = Virtual { temp: Temp::from_index(index), class: Class::Integer };
                    moves.push(Move { value, from: before[index], to: after[index] });
                }
                moves.retain(|step| step.from != step.to);
                for Move { value, from, to } in sequence(moves) {
                    let index = value.temp.index();
                    contents[cell(to, index)] = contents[cell(from, index)];
                }
                let arrived = |value| contents[cell(after[value], value)] == Some(value);
                assert!((0..4).all(arrived), "{before:?} to {after:?}");
            }
        }
    }
}
