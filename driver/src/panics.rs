//! Keeps a bug in a pass from taking the process down: enough stack, and panics turned into values.

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, PoisonError};

use corosensei::stack::DefaultStack;
use dana_ir::limits::COMPILER_STACK;

/// Where the latest panic happened, once [`silence`] has been called.
static LOCATION: Mutex<Option<String>> = Mutex::new(None);

/// Runs the work with enough stack for any program within the compiler's limits.
///
/// Stack costs memory only as it is used. If the system refuses so much, we make do with less.
pub fn with_large_stack<T>(work: impl FnOnce() -> T) -> T {
    // Changing stacks is much quicker than starting a thread that has a large one.
    match (0..8).find_map(|halvings| DefaultStack::new(COMPILER_STACK >> halvings).ok()) {
        Some(stack) => corosensei::on_stack(stack, work),
        None => work(),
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
        let message =
            payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        let location = LOCATION.lock().unwrap_or_else(PoisonError::into_inner).take();
        format!(
            "{}{}",
            message.unwrap_or("a panic"),
            location.map_or(String::new(), |at| format!(" (at {at})"))
        )
    })
}
