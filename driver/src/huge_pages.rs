//! Chooses the size of page in which Linux gives us memory.
//!
//! The allocator asks for pages of 2 MiB, which save a large build a sixth of its time. But the system
//! clears all of each page, and for a small build that takes longer than the passes do. So the command
//! line starts without them, and goes back to them as soon as it sees that there is more to do.

use std::sync::atomic::{AtomicBool, Ordering};

/// The bytes of input from which they pay.
pub const WORTHWHILE_INPUT: u64 = 16 << 10;

/// Whether we have turned them off. If our parent did, they stay off.
static ARE_POSTPONED: AtomicBool = AtomicBool::new(false);

pub fn postpone() {
    ARE_POSTPONED.store(are_allowed(), Ordering::Relaxed);
    allow(false);
}

/// A child process inherits the choice, so this must come before starting one.
pub fn resume() {
    if ARE_POSTPONED.swap(false, Ordering::Relaxed) {
        allow(true);
    }
}

#[cfg(target_os = "linux")]
fn are_allowed() -> bool {
    rustix::thread::transparent_huge_pages_are_disabled() == Ok(false)
}

/// It is only a matter of speed, so a refusal does no harm.
#[cfg(target_os = "linux")]
fn allow(is_allowed: bool) {
    _ = rustix::thread::disable_transparent_huge_pages(!is_allowed);
}

#[cfg(not(target_os = "linux"))]
fn are_allowed() -> bool {
    false
}

#[cfg(not(target_os = "linux"))]
fn allow(_: bool) {}
