//! A child process together with all that it starts.

use std::io;
use std::process::{Child, Command};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

/// The groups that are running. They do not get the terminal's Ctrl-C, so we must pass it on.
static RUNNING: Mutex<Vec<u32>> = Mutex::new(Vec::new());

/// What is left to do after an interrupt has ended them.
static LAST_WISH: OnceLock<Box<dyn Fn() + Send + Sync>> = OnceLock::new();

/// Dropping it ends the group.
pub struct Group {
    leader: u32,
}

impl Group {
    pub fn spawn(command: &mut Command) -> io::Result<(Child, Group)> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let mut running = running();
        // A program that was just copied is busy while some other thread's new child still has it open.
        let is_busy = |child: &io::Result<Child>| {
            child.as_ref().is_err_and(|it| it.kind() == io::ErrorKind::ExecutableFileBusy)
        };
        let mut child = command.spawn();
        for _ in 0..100 {
            if is_busy(&child) {
                std::thread::sleep(std::time::Duration::from_millis(2));
                child = command.spawn();
            }
        }
        let child = child?;
        running.push(child.id());
        let leader = child.id();
        Ok((child, Group { leader }))
    }

    pub fn kill(&self) {
        let mut running = running();
        if let Some(index) = running.iter().position(|&leader| leader == self.leader) {
            kill(running.swap_remove(index));
        }
    }

    /// The resident memory of all its processes, in bytes; zero on a system without `/proc`.
    ///
    /// We measure this rather than limit the address space, which many runtimes reserve by the gigabyte.
    pub fn memory(&self) -> u64 {
        const PAGE: u64 = 4096;
        let resident = |entry: std::fs::DirEntry| {
            let stat = std::fs::read_to_string(entry.path().join("stat")).ok()?;
            let fields: Vec<&str> = stat.rsplit_once(')')?.1.split_whitespace().collect();
            (fields.get(2)?.parse() == Ok(self.leader)).then_some(fields.get(21)?.parse::<u64>().ok()? * PAGE)
        };
        let processes = std::fs::read_dir("/proc").into_iter().flatten().flatten();
        processes
            .filter(|entry| entry.file_name().as_encoded_bytes()[0].is_ascii_digit())
            .filter_map(resident)
            .sum()
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        self.kill();
    }
}

/// Makes an interrupt end every running group, and then us. Only the command line may ask for this.
pub fn end_all_on_interrupt() {
    // It fails only if it has been done before.
    _ = ctrlc::set_handler(|| {
        let running = running();
        running.iter().copied().for_each(kill);
        LAST_WISH.get().inspect(|wish| wish());
        std::process::exit(130);
    });
}

/// Has the work done between an interrupt and our exit. Only the first call counts.
pub fn on_interrupt(work: impl Fn() + Send + Sync + 'static) {
    _ = LAST_WISH.set(Box::new(work));
}

fn running() -> MutexGuard<'static, Vec<u32>> {
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A group that has ended already needs no killing, so errors are of no interest.
#[cfg(unix)]
fn kill(leader: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};
    _ = Pid::from_raw(leader as i32).map(|group| kill_process_group(group, Signal::KILL));
}

#[cfg(not(unix))]
fn kill(leader: u32) {
    _ = Command::new("taskkill").args(["/F", "/T", "/PID", &leader.to_string()]).output();
}
