//! The pieces that have no home yet, in the order in which they start.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Where a piece starts in the high half, and its index in the low one.
type Entry = Reverse<u64>;

fn entry(start: u32, piece: usize) -> Entry {
    Reverse(u64::from(start) << 32 | piece as u64)
}

/// Nearly all pieces are known from the outset, and are sorted once. Only the few that the scan splits
/// off need a heap.
pub struct Queue {
    /// The earliest is last.
    sorted: Vec<Entry>,
    latecomers: BinaryHeap<Entry>,
}

impl Queue {
    /// Takes where each piece starts.
    pub fn new(starts: impl Iterator<Item = u32>) -> Queue {
        let mut sorted: Vec<Entry> =
            starts.enumerate().map(|(piece, start)| entry(start, piece)).collect();
        sorted.sort();
        Queue { sorted, latecomers: BinaryHeap::new() }
    }

    pub fn push(&mut self, start: u32, piece: usize) {
        self.latecomers.push(entry(start, piece));
    }

    pub fn pop(&mut self) -> Option<usize> {
        let next = if self.latecomers.peek() > self.sorted.last() {
            self.latecomers.pop()
        } else {
            self.sorted.pop()
        };
        next.map(|Reverse(entry)| entry as u32 as usize)
    }
}
