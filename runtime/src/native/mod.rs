//! The library on a real x86-64 Linux machine: how a process starts, calls routines and ends.

#[cfg(native)]
mod intrinsics;
mod linux;
pub(crate) mod roots;
mod stack;

use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
use core::ffi::{CStr, c_char};

use crate::fault::{Fault, Stop};
use crate::heap::HeapOptions;
use crate::library::Library;
use crate::library::threads::Switch;
use crate::machine::{FileMode, Machine};

// SAFETY: the compiler defines both for every program, with these types.
unsafe extern "C" {
    safe fn dana_main();
    static dana_source: c_char;
}

pub(crate) static mut LIBRARY: Library<Process> = Library::new(Process { has_lost_output: false });

/// The start and end of any zeroed globals that the executable leaves for us to map. Our linker fills it in.
#[cfg_attr(
    native,
    unsafe(export_name = "dana_late_zeros"),
    unsafe(link_section = ".data.late_zeros")
)]
static mut LATE_ZEROS: [u64; 2] = [0; 2];

/// What the kernel left on the first stack: a count, that many arguments, a null, and the environment.
static mut START_STACK: *const *const c_char = core::ptr::null();

#[cfg(native)]
core::arch::global_asm!(
    ".globl _start",
    "_start:",
    "xor ebp, ebp",
    "mov [rip + {stack}], rsp",
    "call {start}",
    stack = sym START_STACK,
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

extern "C" fn run_closure(closure: u64) -> ! {
    // SAFETY: a closure starts with the address of a function, which takes the closure itself.
    let function = unsafe { (closure as *const extern "C" fn(u64) -> u64).read() };
    function(closure);
    end_thread()
}

fn end_thread() -> ! {
    loop {
        serve(0, |library| Ok(((), library.thread_end()?)));
    }
}

/// Runs one routine for compiled code, and then ends the process or switches threads if it says so.
#[inline(always)]
pub(crate) fn serve<T: Returned>(
    line: u32,
    routine: impl FnOnce(&mut Library<Process>) -> Result<(T, Option<Switch>), Stop>,
) -> T::Register {
    let (result, switch) = routine(library()).unwrap_or_else(|stop| finish(stop, line));
    if let Some(switch) = switch {
        stack::switch(switch, run_closure).unwrap_or_else(|fault| finish(fault.into(), line));
    }
    result.widen()
}

#[cold]
fn finish(stop: Stop, line: u32) -> ! {
    // SAFETY: the compiler ends the name with a zero.
    let source = unsafe { CStr::from_ptr(&raw const dana_source) };
    linux::exit(library().finish(stop, source.to_str().unwrap_or("program"), line))
}

fn library() -> &'static mut Library<Process> {
    let library = &raw mut LIBRARY;
    // SAFETY: threads switch only between routines, and routines do not call back into compiled code.
    // A signal or a failed write may interrupt a routine to finish the program, but never returns to it.
    unsafe { &mut *library }
}

fn environment_variable(name: &str) -> Option<&'static [u8]> {
    // SAFETY: the kernel ends the list with a null and each entry with a zero, and nothing changes them.
    let mut entries = unsafe {
        let first = START_STACK.add(START_STACK.read() as usize + 2);
        let pointers = (0..).map(move |index| first.add(index).read());
        pointers.take_while(|entry| !entry.is_null()).map(|entry| CStr::from_ptr(entry).to_bytes())
    };
    entries.find_map(|entry| entry.strip_prefix(name.as_bytes())?.strip_prefix(b"="))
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
pub(crate) struct Process {
    has_lost_output: bool,
}

impl Process {
    /// Stopping from here spares every routine a test of whether its output got through.
    fn write_or_stop(&mut self, file: u64, bytes: &[u8]) {
        // The report of a failed write may well fail too.
        if !linux::write_all(file, bytes) && !core::mem::replace(&mut self.has_lost_output, true) {
            finish(Fault::WriteFailed.into(), 0);
        }
    }
}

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

    fn prefetch(&mut self, address: u64) {
        unsafe { _mm_prefetch::<_MM_HINT_T0>(address as *const i8) }
    }

    fn clear(&mut self, address: u64, size: u64) {
        unsafe { (address as *mut u8).write_bytes(0, size as usize) }
    }

    fn copy(&mut self, target: u64, source: u64, size: u64) {
        let (target, source, size) = (target as *mut u8, source as *const u8, size as usize);
        // Most copies are short, and the processor's own instruction for them is slow to start.
        match size {
            4..8 => unsafe { copy_both_ends::<4>(target, source, size) },
            8..16 => unsafe { copy_both_ends::<8>(target, source, size) },
            16..32 => unsafe { copy_both_ends::<16>(target, source, size) },
            32..=64 => unsafe { copy_both_ends::<32>(target, source, size) },
            _ => unsafe { target.copy_from(source, size) },
        }
    }

    /// Looks at sixteen bytes at a time. An aligned sixteen lie in one page, so it is safe to read past the string.
    fn find_zero(&mut self, address: u64, limit: u64) -> Option<u64> {
        let zeros_at = |start: u64| {
            let mask: u64;
            unsafe {
                core::arch::asm!(
                    "pxor {bytes}, {bytes}", "pcmpeqb {bytes}, [{start}]", "pmovmskb {mask:e}, {bytes}",
                    start = in(reg) start, bytes = out(xmm_reg) _, mask = lateout(reg) mask, options(pure, readonly, nostack)
                );
            }
            mask
        };
        let (mut passed, mut zeros) = (0, zeros_at(address & !15) >> (address % 16));
        while zeros == 0 {
            passed = Some((address + passed + 16) / 16 * 16 - address)
                .filter(|&passed| passed < limit)?;
            zeros = zeros_at(address + passed);
        }
        Some(passed + u64::from(zeros.trailing_zeros())).filter(|&length| length < limit)
    }

    fn reserve<const COUNT: usize>(&mut self, sizes: [u64; COUNT]) -> Option<[u64; COUNT]> {
        let total: u64 = sizes.iter().sum();
        // The stacks must still be able to grow.
        if linux::is_memory_limited() && !linux::has_room_for(total + total / 4) {
            return None;
        }
        let mut end = linux::map(0, total)?;
        Some(sizes.map(|size| {
            end += size;
            end - size
        }))
    }

    fn heap_options(&self) -> Result<HeapOptions, Fault> {
        HeapOptions::from_environment(environment_variable)
    }

    fn pause(&mut self, microseconds: u64) {
        linux::sleep(microseconds);
    }

    fn read(&mut self, buffer: &mut [u8]) -> usize {
        linux::read(0, buffer)
    }

    fn write_output(&mut self, bytes: &[u8]) {
        self.write_or_stop(1, bytes);
    }

    fn write_error(&mut self, bytes: &[u8]) {
        self.write_or_stop(2, bytes);
    }

    fn has_lost_output(&self) -> bool {
        self.has_lost_output
    }

    fn writes_to_terminal(&self) -> bool {
        linux::is_terminal(1)
    }

    fn open_file(&mut self, path: &CStr, mode: FileMode) -> Option<u64> {
        linux::open(path, mode)
    }

    fn read_file(&mut self, file: u64, buffer: &mut [u8]) -> usize {
        linux::read(file, buffer)
    }

    fn write_file(&mut self, file: u64, bytes: &[u8]) -> bool {
        linux::write_all(file, bytes)
    }

    fn close_file(&mut self, file: u64) {
        linux::close(file);
    }
}

/// Copies from `END` to twice `END` bytes, as two pieces that may overlap.
///
/// # Safety
/// Both places must have `size` bytes.
unsafe fn copy_both_ends<const END: usize>(target: *mut u8, source: *const u8, size: usize) {
    // SAFETY: each piece lies within the first `size` bytes, and both are read before either is written.
    unsafe {
        let [first, last] =
            [0, size - END].map(|offset| source.add(offset).cast::<[u8; END]>().read());
        target.cast::<[u8; END]>().write(first);
        target.add(size - END).cast::<[u8; END]>().write(last);
    }
}

#[cfg(native)]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    linux::write_all(2, b"internal error in the run-time library\n");
    linux::exit(70)
}
