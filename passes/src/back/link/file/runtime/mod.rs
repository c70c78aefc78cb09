//! Links in as much of the runtime as the program can reach.
//!
//! The runtime is an ELF object file with a section for each function and each variable. Starting
//! from the routines that the program calls, its relocations lead to all the sections that are
//! needed.

mod place;
mod reach;
mod reader;
mod relocate;

use dana_ir::assembly::Symbol;
use dana_ir::machine::PAGE_SIZE;
use object::{ObjectSymbol, SymbolKind};
use rustc_hash::FxHashMap;

use self::place::Placement;
use self::reader::Runtime;
use super::image::{Image, Named, Place};

/// Adds the runtime after the program's parts, and gives the address of each of those routines.
///
/// A debugger needs `.eh_frame` to find its way out of a routine. It describes every function, and
/// puts those that are left out at address zero.
pub fn add(
    routines: &[Symbol],
    is_for_debugger: bool,
    image: &mut Image,
) -> Option<FxHashMap<Symbol, u32>> {
    let runtime = Runtime::read()?;
    let start = runtime.export("_start");
    let late_zeros = runtime.export("dana_late_zeros");
    let called: Vec<_> = routines.iter().map(|routine| runtime.export(routine.0.stem())).collect();

    let roots = [&[start, late_zeros], &called[..]].concat();
    let mut needed = reach::needed(&runtime, &roots);
    if is_for_debugger {
        needed.frames = runtime.frames();
    }
    let placement = place::place(&runtime, &needed, image);
    relocate::relocate(&runtime, &placement, image);

    image.entry = placement.address(&runtime, start, image);
    request_late_zeros(placement.address(&runtime, late_zeros, image), image);
    name_symbols(&runtime, &placement, image);
    let addresses = called.iter().map(|&symbol| placement.address(&runtime, symbol, image));
    Some(routines.iter().copied().zip(addresses).collect())
}

/// Tells the runtime, through its variable at that address, which zeros the system has not mapped.
fn request_late_zeros(variable: u32, image: &mut Image) {
    let Some(zeros) = image.parts.iter().find(|part| part.loaded_size() < part.size) else {
        return;
    };
    let start = zeros.address + zeros.loaded_size();
    let end = (zeros.address + zeros.size).next_multiple_of(PAGE_SIZE);
    let part = image.parts.iter().rposition(|part| part.address <= variable);
    let part = part.expect("the variable has a place");
    image.store(Place { part, address: variable }, start.into(), 8);
    image.store(Place { part, address: variable + 8 }, end.into(), 8);
}

/// Adds the functions and variables that were kept to the file's symbol table.
fn name_symbols(runtime: &Runtime, placement: &Placement, image: &mut Image) {
    for symbol in runtime.symbols() {
        let Some(section) = symbol.section_index() else { continue };
        let Some(Place { part, address: start }) = placement.sections[section.0] else { continue };
        let name = runtime.name_of(&symbol);
        if symbol.kind() != SymbolKind::Section && !name.starts_with(".L") {
            let address = start + symbol.address() as u32;
            let size = symbol.size() as u32;
            image.symbols.push(Named { name: name.into(), part, address, size });
        }
    }
}
