//! Threads that take turns, in an order that depends on nothing but the program.
//!
//! A thread runs until it yields, sleeps, joins or ends; then the one that has been ready longest goes
//! on. The clock is virtual: it ticks a microsecond at each such point, and when no thread is ready it
//! jumps to the first that will wake. So every interpreter and every executable has the same schedule.
//!
//! The library only decides. Whatever runs the program owns the stacks, and makes each [`Switch`].

mod queue;

use core::num::NonZeroU64;

use self::queue::{Queue, record};
use super::Library;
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
    /// The other thread's stack. They are numbered in order of first use, from zero for the main thread's.
    pub stack: usize,
    /// If the other thread has yet to begin: the closure to call, at the top of that stack.
    pub closure: Option<NonZeroU64>,
}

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
    pub(super) const IDLE: Scheduler = Scheduler {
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
    pub(super) fn roots(&self) -> [u64; 5] {
        [self.main, self.current, self.ready.first, self.sleeping.first, self.ended.first]
    }
}

/// What a routine that may switch threads gives.
pub type Turn = Result<Option<Switch>, Stop>;

impl<M: Machine> Library<M> {
    /// A new thread, which will call this closure without arguments when its turn comes.
    pub fn thread_start(&mut self, closure: u64) -> Result<u64, Fault> {
        self.thread_current()?;
        let thread = self.allocate(record::SIZE)?;
        self.machine.store_word(thread + record::CLOSURE, not_null(closure)?);
        self.scheduler.ready.push(thread, &mut self.machine);
        Ok(thread)
    }

    /// The running thread.
    pub fn thread_current(&mut self) -> Result<u64, Fault> {
        if self.scheduler.current == 0 {
            self.scheduler.current = self.allocate(record::SIZE)?;
            self.scheduler.main = self.scheduler.current;
        }
        Ok(self.scheduler.current)
    }

    /// Lets every other thread that is ready have a turn.
    #[inline(always)]
    pub fn thread_yield(&mut self) -> Turn {
        let Scheduler { current, ready, sleeping, .. } = &mut self.scheduler;
        if ready.is_empty() && sleeping.is_empty() {
            return Ok(None);
        }
        ready.push(*current, &mut self.machine);
        self.next_turn(false)
    }

    /// Lets that many milliseconds pass.
    pub fn thread_sleep(&mut self, milliseconds: i32) -> Turn {
        let Scheduler { current, sleeping, clock, .. } = &mut self.scheduler;
        let duration = 1000 * u64::try_from(milliseconds).unwrap_or(0);
        if *current == 0 {
            self.idle(duration);
            return Ok(None);
        }
        sleeping.insert_by_time(*current, *clock + duration, &mut self.machine);
        self.next_turn(false)
    }

    /// Waits until that thread has ended.
    pub fn thread_join(&mut self, thread: u64) -> Turn {
        let machine = &mut self.machine;
        if machine.load_word(not_null(thread)?.wrapping_add(record::HAS_ENDED)) != 0 {
            return Ok(None);
        }
        let mut joiners = Queue::load(thread + record::JOINERS, machine);
        joiners.push(self.scheduler.current, machine);
        joiners.store(thread + record::JOINERS, machine);
        self.scheduler.joining += 1;
        self.next_turn(false)
    }

    /// Ends the running thread. If that is the main one, the program's status will be 1.
    pub fn thread_die(&mut self) -> Turn {
        if self.scheduler.current == self.scheduler.main {
            self.scheduler.status = 1;
        }
        self.thread_end()
    }

    /// For when the running thread's outermost function has returned. It gives a switch, or stops the program.
    pub fn thread_end(&mut self) -> Turn {
        let (Scheduler { current, ready, ended, joining, status, .. }, machine) =
            (&mut self.scheduler, &mut self.machine);
        if *current == 0 {
            return Err(Stop::Exit(*status));
        }
        machine.store_word(*current + record::HAS_ENDED, 1);
        let mut joiners = Queue::load(*current + record::JOINERS, machine);
        while let Some(joiner) = joiners.pop(machine) {
            ready.push(joiner, machine);
            *joining -= 1;
        }
        joiners.store(*current + record::JOINERS, machine);
        ended.push(*current, machine);
        self.next_turn(true)
    }

    /// Chooses the next thread, once the running one is in whatever queue it belongs in.
    #[inline(never)]
    fn next_turn(&mut self, has_ended: bool) -> Turn {
        self.tick();
        let (scheduler, machine) = (&mut self.scheduler, &mut self.machine);
        let Some(next) = scheduler.ready.pop(machine) else {
            return Err(if scheduler.joining > 0 {
                Fault::Deadlock.into()
            } else {
                Stop::Exit(scheduler.status)
            });
        };
        if core::mem::replace(&mut scheduler.current, next) == next {
            return Ok(None);
        }
        let closure = NonZeroU64::new(machine.load_word(next + record::CLOSURE));
        if closure.is_some() {
            self.begin(next)?;
        }
        Ok(Some(Switch {
            has_ended,
            stack: self.machine.load_word(next + record::STACK) as usize,
            closure,
        }))
    }

    /// Moves the clock on, and wakes the threads whose time has come.
    fn tick(&mut self) {
        self.scheduler.clock += 1;
        while !self.scheduler.sleeping.is_empty() {
            let Scheduler { ready, sleeping, clock, .. } = self.scheduler;
            let wait =
                self.machine.load_word(sleeping.first + record::WAKES_AT).saturating_sub(clock);
            if wait > 0 && !ready.is_empty() {
                return;
            }
            self.idle(wait);
            self.scheduler.sleeping.pop(&mut self.machine);
            self.scheduler.ready.push(sleeping.first, &mut self.machine);
        }
    }

    /// Lets time pass while no thread can run.
    fn idle(&mut self, microseconds: u64) {
        if microseconds > 0 {
            self.flush();
            self.machine.pause(microseconds);
            self.scheduler.clock += microseconds;
        }
    }

    /// Gives a thread a stack: one that an ended thread has left, if there is any.
    fn begin(&mut self, thread: u64) -> Result<(), Fault> {
        let (scheduler, machine) = (&mut self.scheduler, &mut self.machine);
        let stack = match scheduler.ended.pop(machine) {
            Some(ended) => machine.load_word(ended + record::STACK),
            None => scheduler.highest_stack + 1,
        };
        scheduler.highest_stack = scheduler.highest_stack.max(stack);
        machine.store_word(thread + record::STACK, stack);
        machine.store_word(thread + record::CLOSURE, 0);
        if stack < THREAD_LIMIT as u64 { Ok(()) } else { Err(Fault::TooManyThreads) }
    }
}

fn not_null(address: u64) -> Result<u64, Fault> {
    if address == 0 { Err(Fault::NullReference) } else { Ok(address) }
}
