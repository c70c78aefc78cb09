//! What each system offers for keeping a hold on processes. Only Linux offers all of it.
//!
//! A process that has ended already needs no killing, so errors are mostly of no interest here.

#[cfg(target_os = "linux")]
mod linux;
#[cfg(unix)]
mod unix;

#[cfg(target_os = "linux")]
pub use self::linux::{kill_children_but, memory_of_tree};
#[cfg(unix)]
pub use self::unix::{kill_group, respecting_nohup, set_apart};

#[cfg(not(target_os = "linux"))]
pub fn kill_children_but(_leaders: &[u32]) {}

#[cfg(not(target_os = "linux"))]
pub fn memory_of_tree(_root: u32) -> u64 {
    0
}

#[cfg(not(unix))]
pub fn set_apart(_command: &mut std::process::Command, _largest_file: Option<u64>) {}

#[cfg(not(unix))]
pub fn kill_group(leader: u32) {
    _ = std::process::Command::new("taskkill")
        .args(["/F", "/T", "/PID", &leader.to_string()])
        .output();
}

#[cfg(not(unix))]
pub fn respecting_nohup(set_handlers: impl FnOnce()) {
    set_handlers();
}
