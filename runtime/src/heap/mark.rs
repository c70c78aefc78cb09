//! Finding the objects that the program can still reach.
//!
//! Marking an object puts it on a stack of those still to be scanned, so a long chain needs no
//! recursion. An object is marked only once, which ends any cycle and bounds the stack.

use core::ops::Range;

use super::Heap;
use super::classes::Kind;
use super::spans::Field;
use crate::machine::Machine;

/// How many objects are being fetched at once.
const QUEUE: usize = 16;

impl Heap {
    /// If the word is an address anywhere inside an object, keeps that object.
    #[inline(always)]
    fn mark(&mut self, word: u64, machine: &mut impl Machine) {
        let offset = word.wrapping_sub(self.pages.start);
        let Some(span) = self.pages.span_at(offset, machine) else { return };
        let span_offset = self.pages.offset_of(span);
        let size = span.get(Field::SlotSize, machine);
        // Dividing 32 bits is much quicker than dividing 64.
        let slot = u64::from((offset - span_offset) as u32 / size as u32);

        let marks_at = span.word(Field::Marked, slot / 64);
        let bit = 1 << (slot % 64);
        let marks = machine.load_word(marks_at);
        if machine.load_word(span.word(Field::Used, slot / 64)) & !marks & bit == 0 {
            return;
        }
        machine.store_word(marks_at, marks | bit);
        if Kind::from_index(span.get(Field::Kind, machine) as usize).holds_addresses() {
            // The object's offset and its size share a word.
            machine.store_word(self.mark_stack.end, (span_offset + slot * size) << 32 | size);
            self.mark_stack.end += 8;
        }
    }

    pub fn mark_values(&mut self, roots: &[u64], machine: &mut impl Machine) {
        self.roots_scanned += size_of_val(roots) as u64;
        for &value in roots {
            self.mark(value, machine);
        }
    }

    /// Marks whatever the words in this part of a stack, or of the globals, point to.
    pub fn mark_memory(&mut self, roots: Range<u64>, machine: &mut impl Machine) {
        self.roots_scanned += roots.end - roots.start;
        self.scan(roots.start.next_multiple_of(8)..roots.end / 8 * 8, machine);
    }

    /// Marks all that can be reached from the objects marked so far.
    ///
    /// Most of the time goes in waiting for memory. So an object passes through a short queue on
    /// its way from the stack, and is fetched while those ahead of it are scanned.
    pub fn trace(&mut self, machine: &mut impl Machine) {
        let mut queue = [const { 0..0 }; QUEUE];
        let mut queued = 0;
        let mut scanned = 0;
        while scanned < queued || !self.mark_stack.is_empty() {
            while queued - scanned < QUEUE && !self.mark_stack.is_empty() {
                self.mark_stack.end -= 8;
                let object = machine.load_word(self.mark_stack.end);
                let start = self.pages.start + (object >> 32);
                machine.prefetch(start);
                queue[queued % QUEUE] = start..start + u64::from(object as u32);
                queued += 1;
            }
            self.scan(queue[scanned % QUEUE].clone(), machine);
            scanned += 1;
        }
    }

    #[inline(always)]
    fn scan(&mut self, Range { mut start, end }: Range<u64>, machine: &mut impl Machine) {
        while start < end {
            self.mark(machine.load_word(start), machine);
            start += 8;
        }
    }
}
