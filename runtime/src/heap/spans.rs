//! The heap's pages, and the table that tells what is in each.
//!
//! The pages are divided into *spans*. A span is free, or is one page of slots of one size, or is a
//! single slot for a large object. Objects have no headers: all that is known is in the table,
//! which has a record for each page. That of a span's first page describes the span.

use crate::machine::Machine;

pub const PAGE: u64 = 4096;
const RECORD: u64 = 128;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Span {
    /// The address of the record of its first page.
    pub record: u64,
}

/// The words of a record, by their offsets.
#[derive(Clone, Copy)]
pub enum Field {
    /// In every page's record: the span that it belongs to, or zero if the page is free.
    Owner = 0,
    Pages = 8,
    SlotSize = 16,
    Kind = 24,
    /// The next span of this kind that has a free slot.
    Next = 32,
    /// A bitmap of the slots that hold objects.
    Used = 64,
    /// A bitmap of the objects that this collection has found.
    Marked = 96,
}

/// The words in a bitmap.
pub const BITMAP: u64 = 4;

impl Span {
    const NONE: Span = Span { record: 0 };

    pub fn get(self, field: Field, machine: &mut impl Machine) -> u64 {
        machine.load_word(self.word(field, 0))
    }

    pub fn set(self, field: Field, value: u64, machine: &mut impl Machine) {
        machine.store_word(self.word(field, 0), value);
    }

    /// The address of a word of a bitmap.
    pub fn word(self, field: Field, index: u64) -> u64 {
        self.record + field as u64 + 8 * index
    }

    /// The span that starts that many pages further on.
    pub fn plus(self, pages: u64) -> Span {
        Span { record: self.record + pages * RECORD }
    }

    pub fn is_free(self, machine: &mut impl Machine) -> bool {
        self.get(Field::Owner, machine) == 0
    }

    pub fn release(self, machine: &mut impl Machine) {
        for page in 0..self.get(Field::Pages, machine) {
            self.plus(page).set(Field::Owner, 0, machine);
        }
    }
}

pub struct Pages {
    pub start: u64,
    /// The bytes from the start that have ever been handed out. The rest are still zeros.
    pub touched: u64,
    /// The table, from its first record to just after its last.
    pub first: Span,
    pub end: Span,
    /// The roving pointers of next fit: for each power of two, where the last search for about that
    /// many pages stopped.
    rovers: [Span; u64::BITS as usize],
}

impl Pages {
    pub const NONE: Pages =
        Pages { start: 0, touched: 0, first: Span::NONE, end: Span::NONE, rovers: [Span::NONE; _] };

    pub fn table_size(heap_size: u64) -> u64 {
        heap_size / PAGE * RECORD
    }

    /// One free span.
    pub fn new(start: u64, size: u64, table: u64, machine: &mut impl Machine) -> Pages {
        let first = Span { record: table };
        first.set(Field::Pages, size / PAGE, machine);
        Pages { start, touched: 0, first, end: first.plus(size / PAGE), rovers: [first; _] }
    }

    /// How far into the heap the span's first page is.
    pub fn offset_of(&self, span: Span) -> u64 {
        (span.record - self.first.record) * (PAGE / RECORD)
    }

    pub fn address_of(&self, span: Span) -> u64 {
        self.start + self.offset_of(span)
    }

    /// The span in use that covers this offset, if any does.
    #[inline(always)]
    pub fn span_at(&self, offset: u64, machine: &mut impl Machine) -> Option<Span> {
        if offset >= self.touched {
            return None;
        }
        match self.first.plus(offset / PAGE).get(Field::Owner, machine) {
            0 => None,
            record => Some(Span { record }),
        }
    }

    /// Cuts a span of that many pages from the next free one that is large enough.
    pub fn take(&mut self, pages: u64, machine: &mut impl Machine) -> Option<Span> {
        let size_class = pages.ilog2() as usize;
        let from_rover = self.find(self.rovers[size_class], pages, machine);
        let span = from_rover.or_else(|| self.find(self.first, pages, machine))?;
        self.rovers[size_class] = span;
        let spare = span.get(Field::Pages, machine) - pages;
        if spare > 0 {
            span.plus(pages).set(Field::Pages, spare, machine);
        }
        span.set(Field::Pages, pages, machine);
        for page in 0..pages {
            span.plus(page).set(Field::Owner, span.record, machine);
        }
        self.touched = self.touched.max(self.offset_of(span.plus(pages)));
        Some(span)
    }

    fn find(&self, mut span: Span, wanted: u64, machine: &mut impl Machine) -> Option<Span> {
        while span != self.end {
            let pages = span.get(Field::Pages, machine);
            if pages >= wanted && span.is_free(machine) {
                return Some(span);
            }
            span = span.plus(pages);
        }
        None
    }

    /// After spans have been freed and joined, every search starts again from the beginning.
    pub fn reset_rovers(&mut self) {
        self.rovers.fill(self.first);
    }
}
