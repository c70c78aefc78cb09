//! Environment variables, which the kernel leaves on the first stack.

use core::ffi::{CStr, c_char};

/// What the kernel left on the first stack: a count, that many arguments, a null, and the
/// environment.
pub static mut START_STACK: *const *const c_char = core::ptr::null();

pub fn variable(name: &str) -> Option<&'static [u8]> {
    // SAFETY: the kernel ends the list with a null and each entry with a zero, and nothing changes
    // them.
    let mut entries = unsafe {
        let first = START_STACK.add(START_STACK.read() as usize + 2);
        let pointers = (0..).map(move |index| first.add(index).read());
        pointers.take_while(|entry| !entry.is_null()).map(|entry| CStr::from_ptr(entry).to_bytes())
    };
    entries.find_map(|entry| entry.strip_prefix(name.as_bytes())?.strip_prefix(b"="))
}
