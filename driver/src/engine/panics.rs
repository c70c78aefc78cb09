//! Turns panics into values, so that a bug in a pass does not take the process down.

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, PoisonError};

/// Where the latest panic happened, once [`silence`] has been called.
static LOCATION: Mutex<Option<String>> = Mutex::new(None);

/// Stops panics from printing anything, as [`catch`] will hand on what they say.
pub fn silence() {
    panic::set_hook(Box::new(|info| {
        let location = info.location().map(ToString::to_string);
        *LOCATION.lock().unwrap_or_else(PoisonError::into_inner) = location;
    }));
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
