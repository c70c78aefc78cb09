//! A stack that is large enough for passes that recur over deep trees.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};

use corosensei::stack::DefaultStack;
use dana_ir::limits::COMPILER_STACK;

use super::address_space::Shares;
use super::parallel;

/// How many threads are on a large stack.
static LARGE_STACKS: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static IS_ON_LARGE_STACK: Cell<bool> = const { Cell::new(false) };
}

/// Runs the work with enough stack for any program within the compiler's limits.
///
/// Stack costs memory only as it is used. Under a limit on address space, we make do with a share
/// of that.
pub fn with_large_stack<T>(work: impl FnOnce() -> T) -> T {
    if IS_ON_LARGE_STACK.get() {
        return work();
    }
    let claim = Claim::new();
    let size = Shares::of_limit().map_or(COMPILER_STACK, |shares| {
        parallel::limit_threads(shares.pass_threads);
        if claim.is_first { shares.first_stack } else { shares.worker_stack }
    });
    // Changing stacks is much quicker than starting a thread that has a large one.
    match (0..8).find_map(|halvings| DefaultStack::new(size >> halvings).ok()) {
        Some(stack) => corosensei::on_stack(stack, work),
        None => work(),
    }
}

/// Counts this thread as being on a large stack, until its work ends or panics.
struct Claim {
    is_first: bool,
}

impl Claim {
    fn new() -> Claim {
        IS_ON_LARGE_STACK.set(true);
        Claim { is_first: LARGE_STACKS.fetch_add(1, Ordering::Relaxed) == 0 }
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        IS_ON_LARGE_STACK.set(false);
        LARGE_STACKS.fetch_sub(1, Ordering::Relaxed);
    }
}
