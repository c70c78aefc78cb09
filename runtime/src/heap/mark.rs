//! Finding the objects that the program can still reach.
//!
//! Marking an object puts it on a stack of those still to be searched, so a long chain needs no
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
        let (span_offset, size) = (self.pages.offset_of(span), span.get(Field::SlotSize, machine));
        // Dividing 32 bits is much quicker than dividing 64.
        let slot = u64::from((offset - span_offset) as u32 / size as u32);

        let (marks_at, bit) = (span.word(Field::Marked, slot / 64), 1 << (slot % 64));
        let marks = machine.load_word(marks_at);
        if machine.load_word(span.word(Field::Used, slot / 64)) & !marks & bit == 0 {
            return;
        }
        machine.store_word(marks_at, marks | bit);
        if Kind(span.get(Field::Kind, machine) as usize).holds_addresses() {
            // The object's offset and its size share a word.
            machine.store_word(self.unsearched.end, (span_offset + slot * size) << 32 | size);
            self.unsearched.end += 8;
        }
    }

    pub fn mark_values(&mut self, roots: &[u64], machine: &mut impl Machine) {
        self.roots_searched += size_of_val(roots) as u64;
        roots.iter().for_each(|&value| self.mark(value, machine));
    }

    /// Marks whatever the words in this part of a stack, or of the globals, point to.
    pub fn mark_memory(&mut self, roots: Range<u64>, machine: &mut impl Machine) {
        self.roots_searched += roots.end - roots.start;
        self.search(roots.start.next_multiple_of(8)..roots.end / 8 * 8, machine);
    }

    /// Marks all that can be reached from the objects marked so far.
    ///
    /// Most of the time goes in waiting for memory. So an object passes through a short queue on its
    /// way from the stack, and is fetched while those ahead of it are searched.
    pub fn trace(&mut self, machine: &mut impl Machine) {
        let (mut queue, mut queued, mut searched) = ([(0, 0); QUEUE], 0, 0);
        while searched < queued || !self.unsearched.is_empty() {
            while queued - searched < QUEUE && !self.unsearched.is_empty() {
                self.unsearched.end -= 8;
                let object = machine.load_word(self.unsearched.end);
                let start = self.pages.start + (object >> 32);
                machine.prefetch(start);
                queue[queued % QUEUE] = (start, start + u64::from(object as u32));
                queued += 1;
            }
            let (start, end) = queue[searched % QUEUE];
            self.search(start..end, machine);
            searched += 1;
        }
    }

    #[inline(always)]
    fn search(&mut self, Range { mut start, end }: Range<u64>, machine: &mut impl Machine) {
        while start < end {
            self.mark(machine.load_word(start), machine);
            start += 8;
        }
    }
}
