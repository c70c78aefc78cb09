//! The few system calls that the runtime makes.

use core::arch::{asm, naked_asm};
use core::ffi::CStr;
use core::ops::Range;

use crate::machine::FileMode;

const READ: u64 = 0;
const WRITE: u64 = 1;
const OPEN: u64 = 2;
const CLOSE: u64 = 3;
const POLL: u64 = 7;
const MMAP: u64 = 9;
const MPROTECT: u64 = 10;
const MUNMAP: u64 = 11;
const SIGACTION: u64 = 13;
const SIGRETURN: u64 = 15;
const IOCTL: u64 = 16;
const NANOSLEEP: u64 = 35;
const GETRLIMIT: u64 = 97;
const SIGALTSTACK: u64 = 131;
const EXIT_GROUP: u64 = 231;

const READ_WRITE: u64 = 3;
const PRIVATE_ANONYMOUS_UNRESERVED: u64 = 0x4022;

const INTERRUPTED: i64 = -4;
const WOULD_BLOCK: i64 = -11;
pub const SIGFPE: i32 = 8;
pub const SIGSEGV: i32 = 11;

/// # Safety
/// The arguments must be what the kernel expects for that call.
unsafe fn syscall(number: u64, arguments: [u64; 6]) -> i64 {
    let [rdi, rsi, rdx, r10, r8, r9] = arguments;
    let result;
    // SAFETY: this is the kernel's calling convention, and the caller vouches for the arguments.
    unsafe {
        asm!(
            "syscall",
            inlateout("rax") number => result,
            in("rdi") rdi, in("rsi") rsi, in("rdx") rdx, in("r10") r10, in("r8") r8, in("r9") r9,
            out("rcx") _, out("r11") _,
            options(nostack),
        );
    }
    result
}

/// Reads some bytes; an error counts as the end of the file.
pub fn read(file: u64, buffer: &mut [u8]) -> usize {
    loop {
        let arguments = [file, buffer.as_mut_ptr() as u64, buffer.len() as u64, 0, 0, 0];
        // SAFETY: the kernel writes only inside the buffer.
        match unsafe { syscall(READ, arguments) } {
            INTERRUPTED => {}
            WOULD_BLOCK => wait_until(file, Readiness::Readable),
            count => return count.max(0) as usize,
        }
    }
}

/// Writes as much as the file will take, and tells whether that was all.
pub fn write_all(file: u64, mut bytes: &[u8]) -> bool {
    while !bytes.is_empty() {
        let arguments = [file, bytes.as_ptr() as u64, bytes.len() as u64, 0, 0, 0];
        // SAFETY: the kernel reads only inside the slice.
        match unsafe { syscall(WRITE, arguments) } {
            INTERRUPTED => {}
            WOULD_BLOCK => wait_until(file, Readiness::Writable),
            ..=0 => return false,
            count => bytes = &bytes[count as usize..],
        }
    }
    true
}

enum Readiness {
    Readable = 1,
    Writable = 4,
}

/// Whoever shares a pipe or a terminal with us may have made it non-blocking. Then we do the
/// waiting.
fn wait_until(file: u64, readiness: Readiness) {
    const FOR_EVER: u64 = u64::MAX;
    let mut request = [file as u32, readiness as u32];
    // SAFETY: the array has the layout of the kernel's structure. The next try reports any error.
    unsafe { syscall(POLL, [request.as_mut_ptr() as u64, 1, FOR_EVER, 0, 0, 0]) };
}

pub fn is_terminal(file: u64) -> bool {
    const GET_TERMINAL_SETTINGS: u64 = 0x5401;
    let mut settings = [0u64; 8];
    // SAFETY: the array is larger than the kernel's structure.
    unsafe {
        syscall(IOCTL, [file, GET_TERMINAL_SETTINGS, settings.as_mut_ptr() as u64, 0, 0, 0]) == 0
    }
}

pub fn open(path: &CStr, mode: FileMode) -> Option<u64> {
    const WRITE_AND_CREATE: u64 = 0o101;
    const TRUNCATE: u64 = 0o1000;
    const APPEND: u64 = 0o2000;
    const ONLY_A_FOLDER: u64 = 0o200000;
    // SAFETY: the kernel reads the path as far as its zero.
    let open = |flags| {
        u64::try_from(unsafe { syscall(OPEN, [path.as_ptr() as u64, flags, 0o666, 0, 0, 0]) }).ok()
    };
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
    // SAFETY: the array has the layout of the kernel's structure. If interrupted, it leaves there
    // what remains.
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
    // SAFETY: a new mapping, and a change inside it, disturb no existing memory.
    unsafe {
        let start = syscall(MMAP, [0, guard + size, 0, PRIVATE_ANONYMOUS_UNRESERVED, u64::MAX, 0]);
        let usable = u64::try_from(start).ok()? + guard;
        if syscall(MPROTECT, [usable, size, READ_WRITE, 0, 0, 0]) != 0 {
            syscall(MUNMAP, [usable - guard, guard + size, 0, 0, 0, 0]);
            return None;
        }
        Some(usable)
    }
}

#[derive(PartialEq)]
pub enum Refusal {
    NoMemory,
    /// Something else is at those addresses.
    Occupied,
}

/// Puts zeros at just these addresses, which are whole pages.
pub fn map_at(addresses: Range<u64>) -> Result<(), Refusal> {
    match map_near(addresses.start, addresses.end - addresses.start) {
        None => Err(Refusal::NoMemory),
        Some(mapped) if mapped == addresses => Ok(()),
        Some(elsewhere) => {
            // SAFETY: nothing else knows of it.
            unsafe { unmap(elsewhere) };
            Err(Refusal::Occupied)
        }
    }
}

/// Whether the system would let us have that many more bytes.
pub fn has_room_for(size: u64) -> bool {
    // SAFETY: nothing else knows of it.
    map_near(0, size).map(|trial| unsafe { unmap(trial) }).is_some()
}

fn map_near(address: u64, size: u64) -> Option<Range<u64>> {
    // SAFETY: the address is only a hint, so no existing memory is disturbed.
    let start = unsafe {
        syscall(MMAP, [address, size, READ_WRITE, PRIVATE_ANONYMOUS_UNRESERVED, u64::MAX, 0])
    };
    u64::try_from(start).ok().map(|start| start..start + size)
}

/// # Safety
/// Nothing may use those addresses again.
unsafe fn unmap(addresses: Range<u64>) {
    // SAFETY: the caller vouches for it.
    unsafe { syscall(MUNMAP, [addresses.start, addresses.end - addresses.start, 0, 0, 0, 0]) };
}

/// Whether `ulimit -v` or `ulimit -d` is in force. Under those, even memory that is never used
/// counts.
pub fn is_memory_limited() -> bool {
    const DATA: u64 = 2;
    const ADDRESS_SPACE: u64 = 9;
    [ADDRESS_SPACE, DATA].into_iter().any(|resource| {
        let mut soft_and_hard = [u64::MAX; 2];
        // SAFETY: the array has the layout of the kernel's structure.
        unsafe { syscall(GETRLIMIT, [resource, soft_and_hard.as_mut_ptr() as u64, 0, 0, 0, 0]) };
        soft_and_hard[0] != u64::MAX
    })
}

/// The start of what the kernel tells a signal handler.
#[repr(C)]
pub struct SignalInfo {
    header: [u32; 4],
    pub address: u64,
}

/// The start of what the kernel saves of the code that a signal interrupts.
#[repr(C)]
pub struct Interrupted {
    earlier_fields: [u64; 20],
    pub stack_pointer: u64,
}

/// Where a handler returns to. The interrupted instruction is then tried again.
#[unsafe(naked)]
extern "C" fn resume() {
    naked_asm!("mov eax, {}", "syscall", const SIGRETURN)
}

/// Has the handler take these signals, on a stack of its own.
pub fn handle_signals(signals: &[i32], handler: extern "C" fn(i32, &SignalInfo, &Interrupted)) {
    const STACK_SIZE: u64 = 1 << 16;
    const WITH_INFO_ON_STACK_WITH_RESTORER: u64 = 0x0c00_0004;
    let Some(start) = map(0, STACK_SIZE) else { return };
    let stack = [start, 0, STACK_SIZE];
    let action =
        [handler as usize as u64, WITH_INFO_ON_STACK_WITH_RESTORER, resume as *const () as u64, 0];
    // SAFETY: both arrays have the layout of the kernel's structures, which it copies at once.
    unsafe {
        syscall(SIGALTSTACK, [stack.as_ptr() as u64, 0, 0, 0, 0, 0]);
        for &signal in signals {
            syscall(SIGACTION, [signal as u64, action.as_ptr() as u64, 0, 8, 0, 0]);
        }
    }
}
