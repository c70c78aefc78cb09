//! The library on a real x86-64 Linux machine: how a process starts, calls routines and ends.

#[cfg(native)]
mod intrinsics;
mod linux;
mod stack;

use core::ffi::{CStr, c_char};

use crate::fault::Stop;
use crate::library::Library;
use crate::machine::Machine;

// SAFETY: the compiler defines both for every program, with these types.
unsafe extern "C" {
    safe fn dana_main();
    static dana_source: c_char;
}

static mut LIBRARY: Library<Process> = Library::new(Process);

#[cfg(native)]
core::arch::global_asm!(".globl _start", "_start:", "xor ebp, ebp", "call {start}", start = sym start);

extern "C" fn start() -> ! {
    extern "C" fn run() -> ! {
        dana_main();
        finish(Stop::Exit(0), 0)
    }
    stack::run_on_large_stack(run, |fault| finish(fault.into(), 0))
}

/// Runs one routine for compiled code, and ends the process if the routine says so.
#[inline(always)]
pub(crate) fn serve<T: Returned>(
    line: u32,
    routine: impl FnOnce(&mut Library<Process>) -> Result<T, Stop>,
) -> T::Register {
    match routine(library()) {
        Ok(result) => result.widen(),
        Err(stop) => finish(stop, line),
    }
}

#[cold]
fn finish(stop: Stop, line: u32) -> ! {
    // SAFETY: the compiler ends the name with a zero.
    let source = unsafe { CStr::from_ptr(&raw const dana_source) };
    linux::exit(library().finish(stop, source.to_str().unwrap_or("program"), line))
}

fn library() -> &'static mut Library<Process> {
    let library = &raw mut LIBRARY;
    // SAFETY: the process has one thread, and routines do not call back into compiled code. A
    // signal handler may interrupt a routine, but never returns to it.
    unsafe { &mut *library }
}

/// How a result travels: compiled code expects zeros above a narrow value, which C does not promise.
pub(crate) trait Returned {
    type Register;
    fn widen(self) -> Self::Register;
}

macro_rules! returned {
    ($($ty:ty => $register:ty, $widen:expr;)*) => {$(
        impl Returned for $ty {
            type Register = $register;
            fn widen(self) -> $register { $widen(self) }
        }
    )*};
}

returned! {
    () => (), |()| ();
    u8 => u64, u64::from;
    i32 => u64, |value| u64::from(value as u32);
    i64 => i64, i64::from;
    u64 => u64, u64::from;
    f64 => f64, f64::from;
}

/// The machine whose memory is the process's own.
pub(crate) struct Process;

// SAFETY of each access: the address comes from compiled code, which passes only objects that it
// owns, with their sizes. If it is wrong all the same, the signal handler reports it.
impl Machine for Process {
    fn load_byte(&mut self, address: u64) -> u8 {
        unsafe { (address as *const u8).read() }
    }

    fn store_byte(&mut self, address: u64, value: u8) {
        unsafe { (address as *mut u8).write(value) }
    }

    fn load_u32(&mut self, address: u64) -> u32 {
        unsafe { (address as *const u32).read_unaligned() }
    }

    fn store_u32(&mut self, address: u64, value: u32) {
        unsafe { (address as *mut u32).write_unaligned(value) }
    }

    fn load_word(&mut self, address: u64) -> u64 {
        unsafe { (address as *const u64).read_unaligned() }
    }

    fn store_word(&mut self, address: u64, value: u64) {
        unsafe { (address as *mut u64).write_unaligned(value) }
    }

    fn clear(&mut self, address: u64, size: u64) {
        unsafe { (address as *mut u8).write_bytes(0, size as usize) }
    }

    fn copy(&mut self, target: u64, source: u64, size: u64) {
        unsafe { (target as *mut u8).copy_from(source as *const u8, size as usize) }
    }

    fn reserve(&mut self, size: u64) -> Option<u64> {
        linux::map(0, size)
    }

    fn read(&mut self, buffer: &mut [u8]) -> usize {
        linux::read(0, buffer)
    }

    fn write_output(&mut self, bytes: &[u8]) {
        linux::write_all(1, bytes);
    }

    fn write_error(&mut self, bytes: &[u8]) {
        linux::write_all(2, bytes);
    }
}

#[cfg(native)]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    linux::write_all(2, b"internal error in the run-time library\n");
    linux::exit(70)
}
