//! Threads that take turns, in an order that depends on nothing but the program.
//!
//! A thread runs until it yields, sleeps, joins or ends; then the one that has been ready longest
//! goes on. The clock is virtual: it ticks a microsecond at each such point, and when no thread is
//! ready it jumps to the first that will wake. So every interpreter and every executable has the
//! same schedule.
//!
//! The scheduler only decides. Whatever runs the program owns the stacks, and makes each
//! [`Switch`].

mod queue;

use core::num::NonZeroU64;

use self::queue::Queue;
pub use self::queue::record;
use super::buffers::OutputBuffer;
use crate::fault::{Fault, Stop};
use crate::machine::Machine;

/// How many threads may have begun and not yet ended. Each needs a stack.
pub const THREAD_LIMIT: usize = 25_000;

/// The running thread must give way to another.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Switch {
    /// Whether the running thread has ended, so that nothing on its stack matters any more.
    pub has_ended: bool,
    /// The other thread's stack. They are numbered in order of first use, from zero for the main
    /// thread's.
    pub stack: usize,
    /// If the other thread has yet to begin: the closure to call, at the top of that stack.
    pub closure: Option<NonZeroU64>,
}

/// What a routine that may switch threads gives.
pub type Turn = Result<Option<Switch>, Stop>;

pub(super) struct Scheduler {
    /// The main thread gets a record only when one is needed. Till then both of these are zero.
    main: u64,
    current: u64,
    ready: Queue,
    sleeping: Queue,
    /// Threads whose stacks are spare.
    ended: Queue,
    /// How many threads wait to join another.
    joining: u64,
    /// In microseconds.
    clock: u64,
    highest_stack: u64,
    status: u8,
}

impl Scheduler {
    pub const IDLE: Scheduler = Scheduler {
        main: 0,
        current: 0,
        ready: Queue::EMPTY,
        sleeping: Queue::EMPTY,
        ended: Queue::EMPTY,
        joining: 0,
        clock: 0,
        highest_stack: 0,
        status: 0,
    };

    /// A thread that waits to join is reached from the one that it waits for.
    pub fn roots(&self) -> [u64; 5] {
        [self.main, self.current, self.ready.first, self.sleeping.first, self.ended.first]
    }

    pub fn current(&self) -> u64 {
        self.current
    }

    /// Gives the main thread, which is running, its record.
    pub fn set_main(&mut self, thread: u64) {
        self.main = thread;
        self.current = thread;
    }

    /// Makes a new thread ready to call the closure.
    pub fn add(&mut self, thread: u64, closure: u64, machine: &mut impl Machine) {
        machine.store_word(thread + record::CLOSURE, closure);
        self.ready.push(thread, machine);
    }

    #[inline(always)]
    pub fn yield_now(&mut self, output: &mut OutputBuffer, machine: &mut impl Machine) -> Turn {
        if self.ready.is_empty() && self.sleeping.is_empty() {
            return Ok(None);
        }
        self.ready.push(self.current, machine);
        self.next_turn(false, output, machine)
    }

    pub fn sleep(
        &mut self,
        microseconds: u64,
        output: &mut OutputBuffer,
        machine: &mut impl Machine,
    ) -> Turn {
        if self.current == 0 {
            self.idle(microseconds, output, machine);
            return Ok(None);
        }
        self.sleeping.insert_by_time(self.current, self.clock + microseconds, machine);
        self.next_turn(false, output, machine)
    }

    pub fn join(
        &mut self,
        thread: u64,
        output: &mut OutputBuffer,
        machine: &mut impl Machine,
    ) -> Turn {
        if machine.load_word(thread.wrapping_add(record::HAS_ENDED)) != 0 {
            return Ok(None);
        }
        let mut joiners = Queue::load(thread + record::JOINERS, machine);
        joiners.push(self.current, machine);
        joiners.store(thread + record::JOINERS, machine);
        self.joining += 1;
        self.next_turn(false, output, machine)
    }

    pub fn die(&mut self, output: &mut OutputBuffer, machine: &mut impl Machine) -> Turn {
        if self.current == self.main {
            self.status = 1;
        }
        self.end(output, machine)
    }

    pub fn end(&mut self, output: &mut OutputBuffer, machine: &mut impl Machine) -> Turn {
        if self.current == 0 {
            return Err(Stop::Exit(self.status));
        }
        machine.store_word(self.current + record::HAS_ENDED, 1);
        let mut joiners = Queue::load(self.current + record::JOINERS, machine);
        while let Some(joiner) = joiners.pop(machine) {
            self.ready.push(joiner, machine);
            self.joining -= 1;
        }
        joiners.store(self.current + record::JOINERS, machine);
        self.ended.push(self.current, machine);
        self.next_turn(true, output, machine)
    }

    /// Chooses the next thread, once the running one is in whatever queue it belongs in.
    #[inline(never)]
    fn next_turn(
        &mut self,
        has_ended: bool,
        output: &mut OutputBuffer,
        machine: &mut impl Machine,
    ) -> Turn {
        self.tick(output, machine);
        let Some(next) = self.ready.pop(machine) else {
            let is_deadlock = self.joining > 0;
            return Err(if is_deadlock { Fault::Deadlock.into() } else { Stop::Exit(self.status) });
        };
        if next == self.current {
            return Ok(None);
        }
        self.current = next;
        let closure = NonZeroU64::new(machine.load_word(next + record::CLOSURE));
        if closure.is_some() {
            self.begin(next, machine)?;
        }
        let stack = machine.load_word(next + record::STACK) as usize;
        Ok(Some(Switch { has_ended, stack, closure }))
    }

    /// Moves the clock on, and wakes the threads whose time has come.
    fn tick(&mut self, output: &mut OutputBuffer, machine: &mut impl Machine) {
        self.clock += 1;
        while !self.sleeping.is_empty() {
            let sleeper = self.sleeping.first;
            let wait = machine.load_word(sleeper + record::WAKES_AT).saturating_sub(self.clock);
            if wait > 0 && !self.ready.is_empty() {
                return;
            }
            self.idle(wait, output, machine);
            self.sleeping.pop(machine);
            self.ready.push(sleeper, machine);
        }
    }

    /// Lets time pass while no thread can run. What has been printed is shown first.
    fn idle(&mut self, microseconds: u64, output: &mut OutputBuffer, machine: &mut impl Machine) {
        if microseconds > 0 {
            output.flush(machine);
            machine.pause(microseconds);
            self.clock += microseconds;
        }
    }

    /// Gives a thread a stack: one that an ended thread has left, if there is any.
    fn begin(&mut self, thread: u64, machine: &mut impl Machine) -> Result<(), Fault> {
        let stack = match self.ended.pop(machine) {
            Some(ended) => machine.load_word(ended + record::STACK),
            None => self.highest_stack + 1,
        };
        self.highest_stack = self.highest_stack.max(stack);
        machine.store_word(thread + record::STACK, stack);
        machine.store_word(thread + record::CLOSURE, 0);
        if stack < THREAD_LIMIT as u64 { Ok(()) } else { Err(Fault::TooManyThreads) }
    }
}
