//! The tree of processes, as `/proc` shows it.

use std::fs;

use rustix::process::{self, Pid, Signal, WaitOptions};

struct Process {
    id: u32,
    parent: u32,
    session: u32,
    resident_pages: u64,
}

/// Makes this process the new parent of any descendant whose own parent ends.
pub fn adopt_orphans() {
    _ = process::set_child_subreaper(Some(process::getpid()));
}

/// Ends those of our children that are in another session, and then theirs, which have become ours.
pub fn kill_children_but(leaders: &[u32]) {
    let ourselves = Process::read(std::process::id());
    let Some(Process { id: our_id, session: our_session, .. }) = ourselves else { return };
    let is_stray = |other: &Process| {
        other.parent == our_id && other.session != our_session && !leaders.contains(&other.id)
    };
    loop {
        let strays =
            all().into_iter().filter(is_stray).filter_map(|stray| Pid::from_raw(stray.id as i32));
        let killed: Vec<Pid> =
            strays.filter(|&stray| process::kill_process(stray, Signal::KILL).is_ok()).collect();
        if killed.is_empty() {
            return;
        }
        for stray in killed {
            _ = process::waitpid(Some(stray), WaitOptions::empty());
        }
    }
}

pub fn memory_of_tree(root: u32) -> u64 {
    let processes = all();
    let mut pending: Vec<&Process> =
        processes.iter().filter(|process| process.id == root).collect();
    let mut pages = 0;
    while let Some(process) = pending.pop() {
        pages += process.resident_pages;
        pending.extend(
            processes.iter().filter(|child| child.parent == process.id && child.id != root),
        );
    }
    pages * rustix::param::page_size() as u64
}

fn all() -> Vec<Process> {
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    entries.filter_map(|entry| Process::read(entry.file_name().to_str()?.parse().ok()?)).collect()
}

impl Process {
    fn read(id: u32) -> Option<Process> {
        let stat = fs::read(format!("/proc/{id}/stat")).ok()?;
        let stat = String::from_utf8_lossy(&stat);
        // The program's name comes before these in brackets, and may hold anything.
        let fields: Vec<&str> = stat.rsplit_once(')')?.1.split_whitespace().collect();
        Some(Process {
            id,
            parent: fields.get(1)?.parse().ok()?,
            session: fields.get(3)?.parse().ok()?,
            resident_pages: fields.get(21)?.parse().ok()?,
        })
    }
}
