//! Keeps a bug in a pass from taking the process down: enough stack, and panics turned into values.

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, PoisonError};
use std::thread;

use dana_ir::limits::COMPILER_STACK;

/// Where the latest panic happened, once [`silence`] has been called.
static LOCATION: Mutex<Option<String>> = Mutex::new(None);

/// Runs the work on a thread with enough stack for any program within the compiler's limits.
///
/// Stack costs memory only as it is used. If the system refuses so much, we make do with less.
pub fn with_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let work = Mutex::new(Some(work));
    let run =
        || work.lock().unwrap_or_else(PoisonError::into_inner).take().expect("the work is taken once")();
    thread::scope(|scope| {
        let mut sizes = (0..8).map(|halvings| COMPILER_STACK >> halvings);
        match sizes.find_map(|size| thread::Builder::new().stack_size(size).spawn_scoped(scope, run).ok()) {
            Some(thread) => thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload)),
            None => run(),
        }
    })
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
