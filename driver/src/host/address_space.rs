//! Shares out a limited address space, as under `ulimit -v`.
//!
//! Such a limit counts memory that is only set aside. Whoever took all that it might need would
//! leave nothing for the program being compiled. So the first large stack gets a quarter, those of
//! all other workers share another, and the allocators set nothing aside.

use std::num::NonZero;
use std::thread;

use dana_ir::limits::COMPILER_STACK;

/// A worker needs about three times this in all, with the threads that attend its child processes.
const SMALLEST_WORKER_STACK: usize = 128 << 20;

#[derive(Clone, Copy)]
pub struct Shares {
    pub first_stack: usize,
    pub worker_stack: usize,
    /// How many threads may do jobs at once.
    pub workers: usize,
    /// How many threads a pass may use. All but the first have a stack of the full size.
    pub pass_threads: usize,
}

impl Shares {
    /// None if there is no limit.
    pub fn of_limit() -> Option<Shares> {
        let quarter = limit()? / 4;
        let cores = thread::available_parallelism().map_or(1, NonZero::get);
        let worker_stack = (quarter / cores).clamp(SMALLEST_WORKER_STACK, COMPILER_STACK);
        Some(Shares {
            first_stack: quarter.min(COMPILER_STACK),
            worker_stack,
            workers: (quarter / worker_stack).max(1),
            pass_threads: (quarter / COMPILER_STACK).clamp(1, cores),
        })
    }
}

/// In bytes. A limit on data counts stacks and the allocators' reserves too.
#[cfg(target_os = "linux")]
pub fn limit() -> Option<usize> {
    use rustix::process::{Resource, getrlimit};

    let limits = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current);
    limits.into_iter().flatten().min()?.try_into().ok()
}

#[cfg(not(target_os = "linux"))]
pub fn limit() -> Option<usize> {
    None
}
