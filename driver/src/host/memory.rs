//! Suits the way in which the command gets its memory to the size of its work.
//!
//! The allocator asks Linux for huge pages, of 2 MiB, and the system clears all of each. That is much the
//! quickest way to get a lot of memory, but for a small build it takes longer than the passes do. So we
//! start without them.
//!
//! The allocator also gives back whatever has lain unused for a moment. In a large build the next pass
//! then has to ask for it again, which costs a tenth of the time.

use std::sync::atomic::{AtomicBool, Ordering};

pub use self::system::restart_with;

/// The bytes of input from which huge pages pay, and from which it pays to start again.
const MEDIUM_INPUT: u64 = 16 << 10;
const LARGE_INPUT: u64 = 512 << 10;

/// Whether we have turned huge pages off. If our parent did, they stay off.
static IS_FRUGAL: AtomicBool = AtomicBool::new(false);

pub fn start_frugally() {
    IS_FRUGAL.store(system::has_huge_pages(), Ordering::Relaxed);
    system::allow_huge_pages(false);
}

/// A child process inherits our frugality, so this must also come before starting one.
pub fn stop_being_frugal() {
    if IS_FRUGAL.swap(false, Ordering::Relaxed) {
        system::allow_huge_pages(true);
    }
}

/// This may start the command afresh, so it must come before anything is read or written.
pub fn prepare_for_input(bytes: u64) {
    if bytes >= MEDIUM_INPUT {
        stop_being_frugal();
    }
    if bytes >= LARGE_INPUT {
        restart_with(&[("MIMALLOC_PURGE_DELAY", "-1")]);
    }
}

/// If the system refuses any of this, we go on as we are.
#[cfg(target_os = "linux")]
mod system {
    use std::env;
    use std::os::unix::process::CommandExt;
    use std::process::Command;

    pub fn has_huge_pages() -> bool {
        rustix::thread::transparent_huge_pages_are_disabled() == Ok(false)
    }

    pub fn allow_huge_pages(are_allowed: bool) {
        _ = rustix::thread::disable_transparent_huge_pages(!are_allowed);
    }

    /// An allocator's only safe settings are environment variables, which it reads as the process starts.
    /// Those that are set already stay as they are.
    pub fn restart_with(settings: &[(&str, &str)]) {
        let missing: Vec<_> =
            settings.iter().copied().filter(|(name, _)| env::var_os(name).is_none()).collect();
        let mut arguments = env::args_os();
        if !missing.is_empty()
            && let (Ok(ourselves), Some(name)) = (env::current_exe(), arguments.next())
        {
            _ = Command::new(ourselves).arg0(name).args(arguments).envs(missing).exec();
        }
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    pub fn has_huge_pages() -> bool {
        false
    }

    pub fn allow_huge_pages(_: bool) {}

    pub fn restart_with(_: &[(&str, &str)]) {}
}
