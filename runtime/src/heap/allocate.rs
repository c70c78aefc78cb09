//! Finding room for an object: a slot from its pool if it is small, and whole pages if not.

use core::ops::Range;

use super::Heap;
use super::classes::Kind;
use super::pool::Pool;
use super::spans::{BITMAP, Field, PAGE, Span};
use crate::fault::Fault;
use crate::machine::Machine;

impl Heap {
    /// The fast path: a slot from the run, if there is one left.
    #[inline(always)]
    pub fn allocate_from_run(&mut self, size: u64, holds_addresses: bool) -> Option<u64> {
        self.pools.get_mut(Kind::of(size, holds_addresses).index())?.take_slot()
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
            let span = match self.pools[kind.index()].spans {
                0 => self.new_span(kind, 1, slot_size, machine)?,
                record => Span { record },
            };
            if let Some(slots) = claim_slots(span, PAGE / slot_size, longest, machine) {
                let start = self.pages.address_of(span) + slots.start * slot_size;
                let size = (slots.end - slots.start) * slot_size;
                machine.clear(start, size);
                self.spend(size);
                let run = start + slot_size..start + size;
                self.pools[kind.index()] = Pool { run, slot_size, spans: span.record };
                return Some(start);
            }
            self.pools[kind.index()].spans = span.get(Field::Next, machine);
        }
    }

    fn allocate_large(
        &mut self,
        kind: Kind,
        pages: u64,
        machine: &mut impl Machine,
    ) -> Option<u64> {
        let size = pages * PAGE;
        let untouched = self.pages.touched;
        let span = self.new_span(kind, pages, size, machine)?;
        span.set(Field::Used, 1, machine);
        machine
            .clear(self.pages.address_of(span), size.min(untouched - self.pages.offset_of(span)));
        self.spend(size);
        Some(self.pages.address_of(span))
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
        span.set(Field::Kind, kind.index() as u64, machine);
        span.set(Field::Next, 0, machine);
        Some(span)
    }
}

/// Takes the span's first free slot, and the free ones right after it in the same word of the
/// bitmap. Gives their numbers.
fn claim_slots(
    span: Span,
    slots: u64,
    longest: u64,
    machine: &mut impl Machine,
) -> Option<Range<u64>> {
    for word in 0..BITMAP {
        let used = machine.load_word(span.word(Field::Used, word));
        if used == u64::MAX {
            continue;
        }
        let bit = u64::from(used.trailing_ones());
        let first = 64 * word + bit;
        if first >= slots {
            break;
        }
        let free = u64::from((used >> bit).trailing_zeros()).min(64 - bit);
        let count = free.min(slots - first).min(longest);
        machine.store_word(span.word(Field::Used, word), used | u64::MAX >> (64 - count) << bit);
        return Some(first..first + count);
    }
    None
}
