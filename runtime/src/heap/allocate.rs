//! Finding room for an object.
//!
//! Each kind of small object has a *run* of free slots, already cleared and counted as used. So nearly
//! every allocation is a comparison and an addition, and the bitmaps are consulted once for each run.

use super::Heap;
use super::classes::Kind;
use super::spans::{BITMAP, Field, PAGE, Span};
use crate::fault::Fault;
use crate::machine::Machine;

/// Where objects of one kind come from.
#[derive(Clone, Copy)]
pub struct Pool {
    /// The run.
    next: u64,
    end: u64,
    slot_size: u64,
    /// The first in a list of the spans that may have free slots, or zero.
    pub spans: u64,
}

impl Pool {
    pub const EMPTY: Pool = Pool { next: 0, end: 0, slot_size: 0, spans: 0 };
}

impl Heap {
    /// The fast path: a slot from the run, if there is one left.
    #[inline(always)]
    pub fn allocate_from_run(&mut self, size: u64, holds_addresses: bool) -> Option<u64> {
        let pool = self
            .pools
            .get_mut(Kind::of(size, holds_addresses).0)
            .filter(|pool| pool.next < pool.end)?;
        let slot = pool.next;
        pool.next += pool.slot_size;
        Some(slot)
    }

    /// The slow path, for when there is not.
    pub fn allocate_anew(
        &mut self,
        size: u64,
        holds_addresses: bool,
        machine: &mut impl Machine,
    ) -> Result<u64, Fault> {
        if self.pages.start == 0 {
            self.set_up(machine)?;
        }
        if size.max(self.occupied) > self.limit {
            return Err(Fault::OutOfMemory);
        }
        let kind = Kind::of(size, holds_addresses);
        let object = match kind.slot_size() {
            Some(slot_size) => self.start_run(kind, slot_size, machine),
            None => self.allocate_large(kind, size / PAGE + 1, machine),
        };
        object.ok_or(Fault::OutOfMemory)
    }

    /// Gives the first slot of a new run, and leaves the rest in the pool.
    fn start_run(&mut self, kind: Kind, slot_size: u64, machine: &mut impl Machine) -> Option<u64> {
        // Under stress a slot is taken only as it is needed, so that just real objects are freed.
        let longest = if self.is_stressed { 1 } else { u64::MAX };
        loop {
            let span = match self.pools[kind.0].spans {
                0 => self.new_span(kind, 1, slot_size, machine)?,
                first => Span(first),
            };
            if let Some((first, count)) = claim_slots(span, PAGE / slot_size, longest, machine) {
                let (start, size) = (self.address_of(span) + first * slot_size, count * slot_size);
                machine.clear(start, size);
                self.spend(size);
                self.pools[kind.0] =
                    Pool { next: start + slot_size, end: start + size, slot_size, spans: span.0 };
                return Some(start);
            }
            self.pools[kind.0].spans = span.get(Field::Next, machine);
        }
    }

    fn allocate_large(
        &mut self,
        kind: Kind,
        pages: u64,
        machine: &mut impl Machine,
    ) -> Option<u64> {
        let (size, untouched) = (pages * PAGE, self.pages.touched);
        let span = self.new_span(kind, pages, size, machine)?;
        span.set(Field::Used, 1, machine);
        machine.clear(self.address_of(span), size.min(untouched - self.pages.offset_of(span)));
        self.spend(size);
        Some(self.address_of(span))
    }

    fn new_span(
        &mut self,
        kind: Kind,
        pages: u64,
        slot_size: u64,
        machine: &mut impl Machine,
    ) -> Option<Span> {
        let span = self.pages.take(pages, machine)?;
        span.set(Field::SlotSize, slot_size, machine);
        span.set(Field::Kind, kind.0 as u64, machine);
        span.set(Field::Next, 0, machine);
        Some(span)
    }

    pub(super) fn address_of(&self, span: Span) -> u64 {
        self.pages.start + self.pages.offset_of(span)
    }

    fn spend(&mut self, size: u64) {
        self.budget = self.budget.saturating_sub(size);
        self.is_due = self.budget == 0;
    }
}

/// Takes the span's first free slot, and the free ones right after it in the same word of the bitmap.
/// Gives the number of the first, and how many they are.
fn claim_slots(
    span: Span,
    slots: u64,
    longest: u64,
    machine: &mut impl Machine,
) -> Option<(u64, u64)> {
    let mut words = (0..BITMAP).map(|word| (word, machine.load_word(span.word(Field::Used, word))));
    let (word, used) = words.find(|&(_, used)| used != u64::MAX)?;
    let bit = u64::from(used.trailing_ones());
    let first = Some(64 * word + bit).filter(|&first| first < slots)?;
    let count =
        u64::from((used >> bit).trailing_zeros()).min(64 - bit).min(slots - first).min(longest);
    machine.store_word(span.word(Field::Used, word), used | u64::MAX >> (64 - count) << bit);
    Some((first, count))
}
