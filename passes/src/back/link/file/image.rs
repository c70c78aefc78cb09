//! All that goes into an executable file: the program, the runtime, and what a debugger is told.

use std::borrow::Cow;

#[derive(Default)]
pub struct Image {
    pub entry: u32,
    /// Those that are loaded come in the order of their addresses.
    pub parts: Vec<Part>,
    pub symbols: Vec<Named>,
}

/// An address, and the index of the part that it is in.
#[derive(Clone, Copy)]
pub struct Place {
    pub part: usize,
    pub address: u32,
}

impl Image {
    /// Writes the lowest `size` bytes of the value.
    pub fn store(&mut self, place: Place, value: i64, size: usize) {
        let part = &mut self.parts[place.part];
        let offset = (place.address - part.address) as usize;
        part.bytes[offset..offset + size].copy_from_slice(&value.to_le_bytes()[..size]);
    }
}

/// A section of the file, and a segment too if it is loaded.
pub struct Part {
    pub name: &'static str,
    pub usage: Usage,
    pub address: u32,
    pub bytes: Vec<u8>,
    /// In memory.
    pub size: u32,
}

/// If the system cannot map a segment, it kills the process without a word. So it is asked for no
/// more zeros than this. The runtime maps the rest, and can say that memory is short.
const MOST_ZEROS_LOADED: u32 = 16 << 20;

impl Part {
    /// How much of it the system is to map.
    pub fn loaded_size(&self) -> u32 {
        if self.usage == Usage::Zeros { self.size.min(MOST_ZEROS_LOADED) } else { self.size }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Usage {
    Code,
    Constants,
    Variables,
    Zeros,
    /// Stays in the file.
    Debugging,
}

/// A function or a variable.
pub struct Named {
    pub name: Cow<'static, str>,
    /// The index of its part.
    pub part: usize,
    pub address: u32,
    pub size: u32,
}
