//! How the process begins: it maps its globals, and runs the program on a stack of our own.

use super::process::finish;
use super::serve::end_thread;
use super::{linux, stack};
use crate::fault::Fault;

// SAFETY: the compiler defines it for every program, with this type.
unsafe extern "C" {
    safe fn dana_main();
}

/// The start and end of any zeroed globals that the executable leaves for us to map. Our linker
/// fills it in.
#[cfg_attr(
    native,
    unsafe(export_name = "dana_late_zeros"),
    unsafe(link_section = ".data.late_zeros")
)]
static mut LATE_ZEROS: [u64; 2] = [0; 2];

#[cfg(native)]
core::arch::global_asm!(
    ".globl _start",
    "_start:",
    "xor ebp, ebp",
    "mov [rip + {stack}], rsp",
    "call {start}",
    stack = sym super::environment::START_STACK,
    start = sym start,
);

extern "C" fn start() -> ! {
    extern "C" fn run_main(_: u64) -> ! {
        dana_main();
        end_thread()
    }
    // SAFETY: nothing writes it while the program runs.
    let [first, end] = unsafe { (&raw const LATE_ZEROS).read_volatile() };
    if first < end && linux::map_at(first..end).is_err() {
        finish(Fault::OutOfMemory.into(), 0);
    }
    stack::start(run_main, |fault| finish(fault.into(), 0))
}
