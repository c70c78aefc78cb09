//! The few system calls that the runtime makes.

use core::arch::asm;
use core::ffi::CStr;

use crate::machine::FileMode;

const READ: u64 = 0;
const WRITE: u64 = 1;
const OPEN: u64 = 2;
const CLOSE: u64 = 3;
const MMAP: u64 = 9;
const MPROTECT: u64 = 10;
const SIGACTION: u64 = 13;
const NANOSLEEP: u64 = 35;
const SIGALTSTACK: u64 = 131;
const EXIT_GROUP: u64 = 231;

const INTERRUPTED: i64 = -4;
pub const SIGFPE: i32 = 8;
pub const SIGSEGV: i32 = 11;

/// # Safety
/// The arguments must be what the kernel expects for that call.
unsafe fn syscall(number: u64, arguments: [u64; 6]) -> i64 {
    let [rdi, rsi, rdx, r10, r8, r9] = arguments;
    let result;
    // SAFETY: this is the kernel's calling convention, and the caller vouches for the arguments.
    unsafe {
        asm!("syscall", inlateout("rax") number => result, in("rdi") rdi, in("rsi") rsi, in("rdx") rdx,
             in("r10") r10, in("r8") r8, in("r9") r9, out("rcx") _, out("r11") _, options(nostack));
    }
    result
}

/// Reads some bytes; an error counts as the end of the file.
pub fn read(file: u64, buffer: &mut [u8]) -> usize {
    loop {
        // SAFETY: the kernel writes only inside the buffer.
        match unsafe { syscall(READ, [file, buffer.as_mut_ptr() as u64, buffer.len() as u64, 0, 0, 0]) } {
            INTERRUPTED => {}
            count => return count.max(0) as usize,
        }
    }
}

/// Writes as much as the file will take, and tells whether that was all.
pub fn write_all(file: u64, mut bytes: &[u8]) -> bool {
    while !bytes.is_empty() {
        // SAFETY: the kernel reads only inside the slice.
        match unsafe { syscall(WRITE, [file, bytes.as_ptr() as u64, bytes.len() as u64, 0, 0, 0]) } {
            INTERRUPTED => {}
            ..=0 => return false,
            count => bytes = &bytes[count as usize..],
        }
    }
    true
}

pub fn open(path: &CStr, mode: FileMode) -> Option<u64> {
    const WRITE_AND_CREATE: u64 = 0o101;
    const TRUNCATE: u64 = 0o1000;
    const APPEND: u64 = 0o2000;
    const ONLY_A_FOLDER: u64 = 0o200000;
    // SAFETY: the kernel reads the path as far as its zero.
    let open =
        |flags| u64::try_from(unsafe { syscall(OPEN, [path.as_ptr() as u64, flags, 0o666, 0, 0, 0]) }).ok();
    match mode {
        FileMode::Read if open(ONLY_A_FOLDER).map(close).is_some() => None,
        FileMode::Read => open(0),
        FileMode::Write => open(WRITE_AND_CREATE | TRUNCATE),
        FileMode::Append => open(WRITE_AND_CREATE | APPEND),
    }
}

pub fn close(file: u64) {
    // SAFETY: it takes no address.
    unsafe { syscall(CLOSE, [file, 0, 0, 0, 0, 0]) };
}

pub fn sleep(microseconds: u64) {
    let mut time = [microseconds / 1_000_000, microseconds % 1_000_000 * 1000];
    let time = time.as_mut_ptr() as u64;
    // SAFETY: the array has the layout of the kernel's structure. If interrupted, it leaves there what remains.
    while unsafe { syscall(NANOSLEEP, [time, time, 0, 0, 0, 0]) } == INTERRUPTED {}
}

pub fn exit(status: u8) -> ! {
    loop {
        // SAFETY: it takes no address.
        unsafe { syscall(EXIT_GROUP, [status.into(), 0, 0, 0, 0, 0]) };
    }
}

/// Finds `size` bytes of zeros, above `guard` bytes that fault when touched. A page costs real
/// memory only once it is used.
pub fn map(guard: u64, size: u64) -> Option<u64> {
    const READ_WRITE: u64 = 3;
    const PRIVATE_ANONYMOUS_UNRESERVED: u64 = 0x4022;
    // SAFETY: a new mapping, and a change inside it, disturb no existing memory.
    unsafe {
        let start = syscall(MMAP, [0, guard + size, 0, PRIVATE_ANONYMOUS_UNRESERVED, u64::MAX, 0]);
        let usable = u64::try_from(start).ok()? + guard;
        (syscall(MPROTECT, [usable, size, READ_WRITE, 0, 0, 0]) == 0).then_some(usable)
    }
}

/// The start of what the kernel tells a signal handler.
#[repr(C)]
pub struct SignalInfo {
    header: [u32; 4],
    pub address: u64,
}

/// Has the handler take these signals, on a stack of its own.
pub fn handle_signals(signals: &[i32], handler: extern "C" fn(i32, &SignalInfo) -> !) {
    const STACK_SIZE: u64 = 1 << 16;
    const WITH_INFO_ON_STACK_WITH_RESTORER: u64 = 0x0c00_0004;
    let Some(start) = map(0, STACK_SIZE) else { return };
    let stack = [start, 0, STACK_SIZE];
    // The kernel insists on code to return through, though our handler never returns.
    let action = [handler as usize as u64, WITH_INFO_ON_STACK_WITH_RESTORER, handler as usize as u64, 0];
    // SAFETY: both arrays have the layout of the kernel's structures, which it copies at once.
    unsafe {
        syscall(SIGALTSTACK, [stack.as_ptr() as u64, 0, 0, 0, 0, 0]);
        for &signal in signals {
            syscall(SIGACTION, [signal as u64, action.as_ptr() as u64, 0, 8, 0, 0]);
        }
    }
}
