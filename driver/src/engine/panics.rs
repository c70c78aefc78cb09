//! Keeps a bug in a pass from taking the process down: enough stack, and panics turned into values.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use corosensei::stack::DefaultStack;
use dana_ir::limits::COMPILER_STACK;

use crate::address_space::Shares;

/// Where the latest panic happened, once [`silence`] has been called.
static LOCATION: Mutex<Option<String>> = Mutex::new(None);

/// How many threads are on a large stack.
static LARGE_STACKS: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static IS_ON_LARGE_STACK: Cell<bool> = const { Cell::new(false) };
}

/// Runs the work with enough stack for any program within the compiler's limits.
///
/// Stack costs memory only as it is used. Under a limit on address space, we make do with a share of that.
pub fn with_large_stack<T>(work: impl FnOnce() -> T) -> T {
    if IS_ON_LARGE_STACK.get() {
        return work();
    }
    let claim = Claim::new();
    let size = Shares::of_limit().map_or(COMPILER_STACK, |shares| {
        crate::parallel::limit_threads(shares.pass_threads);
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

/// Stops panics from printing anything, as [`catch`] will hand on what they say.
pub fn silence() {
    if std::env::var_os("RUST_BACKTRACE").is_none_or(|value| value == "0") {
        panic::set_hook(Box::new(|info| {
            *LOCATION.lock().unwrap_or_else(PoisonError::into_inner) =
                info.location().map(ToString::to_string);
        }));
    }
}

/// The work's result, or the message of its panic.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let message = payload
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(payload.downcast_ref::<&str>().copied());
        let location = LOCATION.lock().unwrap_or_else(PoisonError::into_inner).take();
        format!(
            "{}{}",
            message.unwrap_or("a panic"),
            location.map_or(String::new(), |at| format!(" (at {at})"))
        )
    })
}
