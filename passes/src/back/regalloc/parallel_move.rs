//! Orders moves that must seem to happen all at once.
//!
//! With `rax → rbx` and `rbx → rcx`, the second must go first. So a move goes only when no other still
//! has to read its destination. If none can go, the rest form cycles, as in a swap; one value then
//! steps aside into its own spill slot, which needs no spare register, and comes back at the end.

use super::moves::Move;

pub fn sequence(mut pending: Vec<Move>) -> Vec<Move> {
    // A slot belongs to one value, so a store overwrites nothing that another move wants.
    let mut ordered: Vec<Move> = pending.extract_if(.., |it| it.to.is_none()).collect();
    while !pending.is_empty() {
        let is_ready = |candidate: &Move| pending.iter().all(|other| other.from != candidate.to);
        if let Some(ready) = pending.iter().position(is_ready) {
            ordered.push(pending.remove(ready));
        } else if let Some(stuck) = pending.iter_mut().find(|it| it.from.is_some()) {
            ordered.push(Move { to: None, ..*stuck });
            stuck.from = None;
        }
    }
    ordered
}

#[cfg(test)]
mod tests {
    use dana_ir::Temp;
    use dana_ir::x86::{Class, Real, Virtual};

    use super::*;

    /// Every way for four values to move among four registers and their slots.
    #[test]
    fn every_value_arrives() {
        let homes = [Some(Real::Rax), Some(Real::Rcx), Some(Real::Rdx), Some(Real::Rbx), None];
        let arrangements: Vec<[Option<Real>; 4]> = (0..625)
            .map(|code: usize| [1, 5, 25, 125].map(|place| homes[code / place % 5]))
            .filter(|it| (0..4).all(|a| (0..a).all(|b| it[a].is_none() || it[a] != it[b])))
            .collect();
        let place = |home: Option<Real>, value: usize| home.map_or(4 + value, |real| real as usize);
        for (before, after) in
            arrangements.iter().flat_map(|a| arrangements.iter().map(move |b| (a, b)))
        {
            let mut contents = [None; 8];
            (0..4).for_each(|value| contents[place(before[value], value)] = Some(value));
            let moves = (0..4).filter(|&value| before[value] != after[value]).map(|index| {
                let value = Virtual { temp: Temp::from_index(index), class: Class::Integer };
                Move { value, from: before[index], to: after[index] }
            });
            for Move { value, from, to } in sequence(moves.collect()) {
                contents[place(to, value.temp.index())] = contents[place(from, value.temp.index())];
            }
            assert!(
                (0..4).all(|value| contents[place(after[value], value)] == Some(value)),
                "{before:?} to {after:?}"
            );
        }
    }
}
