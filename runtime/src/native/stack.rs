//! A stack of our own, so that deep recursion does not depend on the shell's limit.
//!
//! Below it lies a guard zone larger than any frame. Running into that zone raises a signal, which
//! is how stack exhaustion is reported at no cost to each call.

use core::arch::asm;
use core::ops::Range;

use super::linux::{self, SignalInfo};
use crate::fault::Fault;
use crate::machine::STACK_SIZE;

static mut GUARD: Range<u64> = 0..0;
static mut ON_FAULT: Option<fn(Fault) -> !> = None;

pub fn run_on_large_stack(program: extern "C" fn() -> !, on_fault: fn(Fault) -> !) -> ! {
    // Under a limit on address space, make do with less.
    let mut sizes = (0..12).map(|halvings| STACK_SIZE >> halvings);
    let Some((bottom, size)) = sizes.find_map(|size| Some((linux::map(2 * size, size)?, size))) else {
        on_fault(Fault::StackExhausted)
    };
    // SAFETY: there is one thread, and the handler that reads these is not installed yet.
    unsafe { (GUARD, ON_FAULT) = (bottom - 2 * size..bottom, Some(on_fault)) };
    linux::handle_signals(&[linux::SIGSEGV, linux::SIGFPE], on_signal);
    // SAFETY: the new stack is mapped and aligned, and nothing returns to the old one.
    unsafe { asm!("mov rsp, {}", "call {}", in(reg) bottom + size, in(reg) program, options(noreturn)) }
}

extern "C" fn on_signal(signal: i32, info: &SignalInfo) -> ! {
    // SAFETY: both were written once, before any signal could come here.
    let (guard, on_fault) = unsafe { (GUARD.start..GUARD.end, ON_FAULT) };
    let Some(on_fault) = on_fault else { linux::exit(1) };
    on_fault(match signal {
        linux::SIGFPE => Fault::ZeroDivisor,
        _ if guard.contains(&info.address) => Fault::StackExhausted,
        _ => Fault::InvalidAccess,
    })
}
