//! Sessions, signals and resource limits.
#![allow(unsafe_code)]

use std::os::unix::process::CommandExt;
use std::process::Command;

use rustix::process::{self, Pid, Resource, Rlimit, Signal};

/// Makes the command start a session of its own, and with that a process group.
pub fn set_apart(command: &mut Command, largest_file: Option<u64>) {
    #[cfg(target_os = "linux")]
    super::linux::adopt_orphans();
    let prepare = move || {
        process::setsid()?;
        #[cfg(target_os = "linux")]
        {
            super::linux::adopt_orphans();
            _ = process::set_parent_process_death_signal(Some(Signal::KILL));
        }
        let Rlimit { current, maximum } = process::getrlimit(Resource::Fsize);
        let current = current.into_iter().chain(largest_file).min();
        Ok(process::setrlimit(Resource::Fsize, Rlimit { current, maximum })?)
    };
    // SAFETY: between `fork` and `exec` only bare system calls are safe, and the closure makes
    // nothing else.
    unsafe { command.pre_exec(prepare) };
}

pub fn kill_group(leader: u32) {
    _ = Pid::from_raw(leader as i32).map(|group| process::kill_process_group(group, Signal::KILL));
}

/// `nohup` protects a program by making it ignore hang-ups, which a handler for all signals would
/// undo.
pub fn respecting_nohup(set_handlers: impl FnOnce()) {
    // SAFETY: ignoring a signal installs no code, and so cannot break any rule of memory.
    let ignore_hang_ups = || unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) };
    let were_ignored = ignore_hang_ups() == libc::SIG_IGN;
    set_handlers();
    if were_ignored {
        ignore_hang_ups();
    }
}
