//! Gives every section its place in memory, and fills the holes that waited for those addresses.
//!
//! Each section becomes a *segment*, which the system will map into memory. Access is granted by
//! the page, so each starts a page of its own: code is never writable, and data is never
//! executable.
//!
//! ```text
//! section text                            segment at 0x401000, read-execute
//! function fn.main:                       section text
//!     e8 00 00 00 00                      function fn.main:
//!       with relative at 1 (fn.f, -4)         e8 01 00 00 00
//!     c3                                        with relative at 1 (fn.f, -4)
//! function fn.f:                              c3
//! ```
//!
//! The relocations stay, so that the verifier can check each hole. Those that name a routine of the
//! runtime are filled only as the ELF file is written, when the parts of the runtime that the
//! program needs are placed after it. So a snapshot is the same whichever Rust compiler built the
//! runtime.

mod file;
mod holes;

use dana_ir::assembly::Symbol;
use dana_ir::machine::{
    Access, Address, Executable, Object, PAGE_SIZE, Section, SectionKind, Segment,
};
use rustc_hash::FxHashMap;

pub use self::file::executable_file;

/// Where x86-64 executables start by custom, less a page for the file's headers.
const FIRST_ADDRESS: u32 = 0x40_1000;

pub fn link(Object { sections }: Object) -> Executable {
    let mut segments = place(sections);
    let addresses = symbol_table(&segments);
    for Segment { address, section, .. } in &mut segments {
        holes::fill(&mut section.bytes, *address, &section.relocations, &addresses);
    }
    Executable { segments }
}

fn place(sections: Vec<Section>) -> Vec<Segment> {
    let mut segments = Vec::new();
    let mut free = FIRST_ADDRESS;
    for section in sections {
        let address = Address(free);
        free = (free + section.size()).next_multiple_of(PAGE_SIZE);
        let access = match section.kind {
            SectionKind::Text => Access::ReadExecute,
            _ => Access::ReadWrite,
        };
        segments.push(Segment { address, access, section });
    }
    segments
}

/// The address of every symbol that the program defines.
fn symbol_table(segments: &[Segment]) -> FxHashMap<Symbol, u32> {
    let mut addresses = FxHashMap::default();
    for Segment { address, section, .. } in segments {
        for (symbol, offset) in section.symbols() {
            addresses.insert(symbol, address.0 + offset);
        }
    }
    addresses
}
