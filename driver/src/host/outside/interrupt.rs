//! What Ctrl-C does once we have started other programs: it ends them, tidies up, and then ends us.

use std::sync::{Once, OnceLock};

use super::{family, system};
use crate::host::scratch;

static FAREWELL: OnceLock<Box<dyn Fn() + Send + Sync>> = OnceLock::new();

/// Only the command line may ask for this, since a library should leave signals to its user.
pub fn end_all_on_interrupt() {
    static HANDLER: Once = Once::new();
    let tidy_up = || {
        scratch::remove_all();
        FAREWELL.get().inspect(|farewell| farewell());
        std::process::exit(130);
    };
    // Without a handler an interrupt only leaves more behind, so we go on if the system refuses
    // one.
    HANDLER.call_once(|| {
        system::respecting_nohup(|| _ = ctrlc::set_handler(move || family::end_all(tidy_up)))
    });
}

/// Has the work done between an interrupt and our exit. Only the first call counts.
pub fn on_interrupt(work: impl Fn() + Send + Sync + 'static) {
    _ = FAREWELL.set(Box::new(work));
}
