//! A thread's record on the heap, and queues of such records.

use crate::machine::Machine;

/// The layout of a record.
pub mod record {
    /// The thread after this one in its queue. A thread is in at most one.
    pub const NEXT: u64 = 0;
    /// What it is to run; zero once it has begun.
    pub const CLOSURE: u64 = 8;
    /// The number of its stack, once it has begun.
    pub const STACK: u64 = 16;
    pub const WAKES_AT: u64 = 24;
    pub const HAS_ENDED: u64 = 32;
    /// The queue of the threads that wait for it to end.
    pub const JOINERS: u64 = 40;
    pub const SIZE: u64 = 56;
}

/// Both ends are zero when it is empty.
#[derive(Clone, Copy)]
pub struct Queue {
    pub first: u64,
    last: u64,
}

impl Queue {
    pub const EMPTY: Queue = Queue { first: 0, last: 0 };

    pub fn load(address: u64, machine: &mut impl Machine) -> Queue {
        Queue { first: machine.load_word(address), last: machine.load_word(address + 8) }
    }

    pub fn store(self, address: u64, machine: &mut impl Machine) {
        machine.store_word(address, self.first);
        machine.store_word(address + 8, self.last);
    }

    pub fn is_empty(self) -> bool {
        self.first == 0
    }

    pub fn push(&mut self, thread: u64, machine: &mut impl Machine) {
        self.insert_after(self.last, thread, machine);
    }

    /// Keeps the queue in order of waking time. Threads with the same time stay in order of
    /// arrival.
    pub fn insert_by_time(&mut self, thread: u64, time: u64, machine: &mut impl Machine) {
        machine.store_word(thread + record::WAKES_AT, time);
        if self.is_empty() || machine.load_word(self.last + record::WAKES_AT) <= time {
            return self.push(thread, machine);
        }
        let mut before = 0;
        let mut after = self.first;
        while machine.load_word(after + record::WAKES_AT) <= time {
            before = after;
            after = machine.load_word(after + record::NEXT);
        }
        self.insert_after(before, thread, machine);
    }

    /// After zero means at the front.
    fn insert_after(&mut self, before: u64, thread: u64, machine: &mut impl Machine) {
        let after = if before == 0 { self.first } else { machine.load_word(before + record::NEXT) };
        machine.store_word(thread + record::NEXT, after);
        match before {
            0 => self.first = thread,
            _ => machine.store_word(before + record::NEXT, thread),
        }
        if after == 0 {
            self.last = thread;
        }
    }

    pub fn pop(&mut self, machine: &mut impl Machine) -> Option<u64> {
        if self.is_empty() {
            return None;
        }
        let thread = self.first;
        *self = match machine.load_word(thread + record::NEXT) {
            0 => Queue::EMPTY,
            first => Queue { first, ..*self },
        };
        machine.store_word(thread + record::NEXT, 0);
        Some(thread)
    }
}
