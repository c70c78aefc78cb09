//! Where a native program may be keeping addresses: its registers, its stacks and its globals.

use core::arch::naked_asm;

use super::process::library;
use super::stack;

// SAFETY: the compiler defines these for every program that allocates. Only their addresses are
// used.
unsafe extern "C" {
    safe static dana_data_start: u8;
    safe static dana_data_end: u8;
    safe static dana_bss_start: u8;
    safe static dana_bss_end: u8;
}

/// What [`collect_first`] pushes, from the lowest address.
#[repr(C)]
struct Pushed {
    arguments: [u64; 6],
    /// Only these last across a call. The program's own stack comes straight after them.
    callee_saved: [u64; 6],
}

/// Collects garbage, and then goes on to the routine at `r11`, which has `eax` arguments.
///
/// # Safety
/// It must be jumped to, with all else as the program left it for that routine.
#[unsafe(naked)]
pub unsafe extern "C" fn collect_first() {
    naked_asm!(
        "push rbx; push rbp; push r12; push r13; push r14; push r15",
        "push r9; push r8; push rcx; push rdx; push rsi; push rdi",
        "mov rdi, rsp",
        "mov esi, eax",
        // A routine has at most one float argument. The third word aligns the stack.
        "movq rax, xmm0",
        "push r11; push rax; push rax",
        "call {collect}",
        "pop rax; pop rax; pop r11",
        "movq xmm0, rax",
        "pop rdi; pop rsi; pop rdx; pop rcx; pop r8; pop r9",
        "add rsp, 48",
        "jmp r11",
        collect = sym collect,
    )
}

extern "C" fn collect(pushed: &Pushed, argument_count: usize) {
    let library = library();
    library.mark_values(&pushed.arguments[..argument_count]);
    for stack in stack::in_use(pushed.callee_saved.as_ptr() as u64) {
        library.mark_memory(stack);
    }
    library.mark_memory(&raw const dana_data_start as u64..&raw const dana_data_end as u64);
    library.mark_memory(&raw const dana_bss_start as u64..&raw const dana_bss_end as u64);
    library.collect();
}
