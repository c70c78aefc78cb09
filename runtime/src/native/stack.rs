//! Stacks of our own: one for each thread, as large whatever the shell's limit.
//!
//! Below each lies a guard zone larger than any frame. Running into that zone raises a signal, which
//! is how stack exhaustion is reported at no cost to each call.

use core::arch::naked_asm;
use core::ops::Range;

use super::linux::{self, SignalInfo};
use crate::fault::Fault;
use crate::library::threads::{Switch, THREAD_LIMIT};
use crate::machine::STACK_SIZE;

/// What a thread begins by calling, with one argument.
pub type Entry = extern "C" fn(u64) -> !;

/// All zeros until it is first needed.
#[derive(Clone, Copy)]
struct Stack {
    top: u64,
    size: u64,
    /// Where its thread left off; the top, if it has none.
    pointer: u64,
}

struct Stacks {
    current: usize,
    on_fault: Option<fn(Fault) -> !>,
    all: [Stack; THREAD_LIMIT],
}

static mut STACKS: Stacks =
    Stacks { current: 0, on_fault: None, all: [Stack { top: 0, size: 0, pointer: 0 }; _] };

fn stacks() -> &'static mut Stacks {
    let stacks = &raw mut STACKS;
    // SAFETY: threads take turns, and none uses this reference again after a switch or a signal.
    unsafe { &mut *stacks }
}

/// Runs the main thread.
pub fn start(main: Entry, on_fault: fn(Fault) -> !) -> ! {
    let Some(stack) = Stack::new() else { on_fault(Fault::StackExhausted) };
    (stacks().all[0], stacks().on_fault) = (stack, Some(on_fault));
    linux::handle_signals(&[linux::SIGSEGV, linux::SIGFPE], on_signal);
    // SAFETY: the new stack is mapped and aligned.
    unsafe { change_stack(0, Some(main), stack.top, &mut 0) };
    unreachable!("nothing returns to the kernel's stack")
}

/// Runs another thread, and returns when it is this one's turn again.
pub fn switch(Switch { has_ended, stack, closure }: Switch, entry: Entry) -> Result<(), Fault> {
    let Stacks { current, all, .. } = stacks();
    if all[stack].top == 0 {
        all[stack] = Stack::new().ok_or(Fault::TooManyThreads)?;
    }
    let (old, mut forgotten) = (core::mem::replace(current, stack), 0);
    all[old].pointer = all[old].top;
    let target = all[stack].pointer;
    let save = if has_ended { &raw mut forgotten } else { &raw mut all[old].pointer };
    // SAFETY: a thread that begins gets an empty stack, and any other was left by this same call.
    unsafe { change_stack(closure.map_or(0, u64::from), closure.map(|_| entry), target, save) };
    Ok(())
}

/// Pushes the registers that a call must keep, saves the stack pointer, and takes `target` for it.
/// There it calls `entry` with the argument; or without an entry, pops the registers and returns.
///
/// # Safety
/// `target` is the top of an empty stack if there is an entry, and otherwise what an earlier call saved.
#[unsafe(naked)]
unsafe extern "C" fn change_stack(argument: u64, entry: Option<Entry>, target: u64, save: *mut u64) {
    naked_asm!(
        "push rbx; push rbp; push r12; push r13; push r14; push r15",
        "mov [rcx], rsp",
        "mov rsp, rdx",
        "test rsi, rsi",
        "jz 2f",
        "call rsi",
        "2: pop r15; pop r14; pop r13; pop r12; pop rbp; pop rbx",
        "ret",
    )
}

/// The part of each stack that is in use, given where the running thread's has got to.
pub fn in_use(stack_pointer: u64) -> impl Iterator<Item = Range<u64>> {
    let Stacks { current, all, .. } = stacks();
    all[*current].pointer = stack_pointer;
    all.iter().take_while(|stack| stack.top != 0).map(|stack| stack.pointer..stack.top)
}

impl Stack {
    fn new() -> Option<Stack> {
        // Under a limit on address space, make do with less.
        let mut sizes = (0..12).map(|halvings| STACK_SIZE >> halvings);
        let (top, size) = sizes.find_map(|size| Some((linux::map(2 * size, size)? + size, size)))?;
        Some(Stack { top, size, pointer: top })
    }

    fn guard(&self) -> Range<u64> {
        self.top - 3 * self.size..self.top - self.size
    }
}

extern "C" fn on_signal(signal: i32, info: &SignalInfo) -> ! {
    let Stacks { on_fault: Some(on_fault), all, .. } = stacks() else { linux::exit(1) };
    on_fault(match signal {
        linux::SIGFPE => Fault::ZeroDivisor,
        _ if all.iter().any(|stack| stack.guard().contains(&info.address)) => Fault::StackExhausted,
        _ => Fault::InvalidAccess,
    })
}
