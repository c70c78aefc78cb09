//! The function's virtual registers, in a fixed order. Each is a temporary, with a class.

use dana_ir::x86::Virtual;
use dana_ir::{TempMap, Temps};
use la_arena::{Arena, Idx};
use smallvec::SmallVec;

use super::mentions::{Mention, Mentions};
use crate::analysis::temp_set::TempSet;

/// In the order in which the code first reads or writes them.
pub struct Virtuals {
    in_order: Arena<Virtual>,
    by_temp: TempMap<Option<Idx<Virtual>>>,
}

impl Virtuals {
    pub fn of(mentions: &Mentions, temps: &Temps) -> Virtuals {
        let mut in_order = Arena::new();
        let mut by_temp = temps.map(None);
        for &Mention { register, .. } in &mentions.all {
            if by_temp[register.temp].is_none() {
                by_temp[register.temp] = Some(in_order.alloc(register));
            }
        }
        Virtuals { in_order, by_temp }
    }

    pub fn all(&self) -> impl Iterator<Item = Virtual> {
        self.in_order.values().copied()
    }

    /// Those in the set, in that same order.
    pub fn list(&self, set: &TempSet) -> Vec<Virtual> {
        let mut members: SmallVec<[_; 8]> =
            set.iter().flat_map(|temp| self.by_temp[temp]).collect();
        members.sort();
        members.into_iter().map(|member| self.in_order[member]).collect()
    }
}
