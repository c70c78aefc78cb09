//! Where a native program may be keeping addresses: its registers, its stacks and its globals.

use core::arch::asm;

use super::stack;
use crate::library::Library;
use crate::machine::Machine;

// SAFETY: the compiler defines these for every program that allocates. Only their addresses are used.
unsafe extern "C" {
    safe static dana_data_start: u8;
    safe static dana_data_end: u8;
    safe static dana_bss_start: u8;
    safe static dana_bss_end: u8;
}

/// Collects garbage on entry to a routine with these arguments.
#[cold]
#[inline(never)]
pub fn collect(library: &mut Library<impl Machine>, arguments: &[u64]) {
    // Only callee-saved registers last across a call. Each of them either still has the value that the
    // program left there, or has had it pushed on the stack by one of our own functions.
    let mut registers = [0u64; 6];
    let stack_pointer: u64;
    // SAFETY: it writes six words, to an array of six.
    unsafe {
        asm!(
            "mov [rax], rbx", "mov [rax + 8], rbp", "mov [rax + 16], r12",
            "mov [rax + 24], r13", "mov [rax + 32], r14", "mov [rax + 40], r15",
            "mov rax, rsp",
            inout("rax") registers.as_mut_ptr() as u64 => stack_pointer,
        );
    }
    library.mark_values(&registers);
    library.mark_values(arguments);
    stack::in_use(stack_pointer).for_each(|stack| library.mark_memory(stack));
    library.mark_memory(&raw const dana_data_start as u64..&raw const dana_data_end as u64);
    library.mark_memory(&raw const dana_bss_start as u64..&raw const dana_bss_end as u64);
    library.collect();
}
