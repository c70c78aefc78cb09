//! Freeing the objects that were not marked.
//!
//! A span's marks simply become its bitmap of used slots. No object is touched, so garbage costs
//! a few instructions for each page, however many objects were in it.

use super::Heap;
use super::pool::Pool;
use super::spans::{BITMAP, Field, PAGE, Span};
use crate::machine::Machine;

/// What freed memory holds under stress. It is no address, so following it is an error at once.
pub const POISON: u64 = 0xdead_dead_dead_dead;

impl Heap {
    pub fn sweep(&mut self, machine: &mut impl Machine) {
        self.pools = [Pool::EMPTY; _];
        self.pages.reset_rovers();
        let mut live = 0;
        let mut occupied = 0;
        let mut span = self.pages.first;
        let mut free_before: Option<Span> = None;
        while span != self.pages.end {
            let pages = span.get(Field::Pages, machine);
            let kept =
                if span.is_free(machine) { 0 } else { self.sweep_span(span, pages, machine) };
            if kept > 0 {
                live += kept;
                occupied += pages * PAGE;
                free_before = None;
            } else if let Some(before) = free_before {
                // Free neighbours join, so that a large object can have the pages of many small
                // ones.
                before.set(Field::Pages, before.get(Field::Pages, machine) + pages, machine);
            } else {
                free_before = Some(span);
            }
            span = span.plus(pages);
        }
        self.occupied = occupied;
        self.plan_next_collection(live);
    }

    /// Tells how many of the span's bytes are still in use.
    fn sweep_span(&mut self, span: Span, pages: u64, machine: &mut impl Machine) -> u64 {
        let size = span.get(Field::SlotSize, machine);
        let mut kept = 0;
        for word in 0..BITMAP {
            let used = span.word(Field::Used, word);
            let marked = span.word(Field::Marked, word);
            let marks = machine.load_word(marked);
            if self.is_stressed {
                let freed = machine.load_word(used) & !marks;
                poison(self.pages.address_of(span) + 64 * word * size, size, freed, machine);
            }
            machine.store_word(used, marks);
            machine.store_word(marked, 0);
            kept += u64::from(marks.count_ones()) * size;
        }
        if kept == 0 {
            span.release(machine);
        } else if kept + size <= pages * PAGE {
            let pool = &mut self.pools[span.get(Field::Kind, machine) as usize];
            span.set(Field::Next, pool.spans, machine);
            pool.spans = span.record;
        }
        kept
    }
}

/// Overwrites the slots that have a bit in `slots`.
fn poison(first_slot: u64, size: u64, mut slots: u64, machine: &mut impl Machine) {
    while slots != 0 {
        let start = first_slot + u64::from(slots.trailing_zeros()) * size;
        for address in (start..start + size).step_by(8) {
            machine.store_word(address, POISON);
        }
        slots &= slots - 1;
    }
}
