//! A child process together with all that it starts.
//!
//! A process can leave its group, and its parent can die, so neither tells who belongs to a family. On Linux
//! we make the child a *subreaper*: whatever it starts stays below it in the tree of processes. Once it has
//! ended, those that are left pass to us, and so any child of ours that we did not start is a stray.

use std::io;
use std::process::{Child, Command};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::system;

/// The children that we started. They do not get the terminal's Ctrl-C, so we must pass it on.
static LEADERS: Mutex<Vec<u32>> = Mutex::new(Vec::new());

/// Dropping it ends the family.
pub struct Family {
    leader: u32,
}

impl Family {
    /// No file that it writes may be larger than `largest_file` bytes.
    pub fn spawn(command: &mut Command, largest_file: Option<u64>) -> io::Result<(Child, Family)> {
        system::set_apart(command, largest_file);
        let mut leaders = leaders();
        // A program that was just copied is busy while some other thread's new child still has it open.
        let is_busy = |child: &io::Result<Child>| {
            child.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::ExecutableFileBusy)
        };
        let mut child = command.spawn();
        for _ in 0..100 {
            if is_busy(&child) {
                std::thread::sleep(std::time::Duration::from_millis(2));
                child = command.spawn();
            }
        }
        let child = child?;
        let leader = child.id();
        leaders.push(leader);
        Ok((child, Family { leader }))
    }

    /// Ends the leader's group. Call it again once the leader is gone, to end those that left the group.
    pub fn kill(&self) {
        let leaders = leaders();
        system::kill_group(self.leader);
        system::kill_children_but(&leaders);
    }

    /// The resident memory of all its processes, in bytes; zero where that cannot be told.
    ///
    /// We measure this rather than limit the address space, which many runtimes reserve by the gigabyte.
    pub fn memory(&self) -> u64 {
        system::memory_of_tree(self.leader)
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        self.kill();
        leaders().retain(|&leader| leader != self.leader);
    }
}

/// Ends every family, and then does the last work. No other starts meanwhile, and none is seen to end.
pub fn end_all(then: impl FnOnce()) {
    let leaders = leaders();
    leaders.iter().copied().for_each(system::kill_group);
    system::kill_children_but(&[]);
    then();
}

fn leaders() -> MutexGuard<'static, Vec<u32>> {
    LEADERS.lock().unwrap_or_else(PoisonError::into_inner)
}
