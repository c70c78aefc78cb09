//! Puts a linked program and the runtime together in one file.

use dana_ir::assembly::Symbol;
use dana_ir::machine::{Executable, Mark, SectionKind, Segment};
use dana_ir::{Name, Options, Routine};
use rustc_hash::FxHashMap;

use super::image::{Image, Named, Part, Usage};
use super::{dwarf, elf, holes, runtime};

/// The static ELF executable for a program that verifies; `None` on a host that has no native runtime.
pub fn executable_file(Executable { segments }: &Executable, options: &Options) -> Option<Vec<u8>> {
    let mut image = Image::default();
    segments.iter().for_each(|segment| add_segment(segment, &mut image));
    let text = &segments[0];

    let mut routines: FxHashMap<Symbol, Option<&str>> =
        Routine::ALL.iter().map(|routine| (Symbol(Name::new(routine.symbol())), None)).collect();
    for hole in &text.section.relocations {
        if let Some(called) = routines.get_mut(&hole.symbol) {
            called.get_or_insert_with(|| hole.symbol.0.stem());
        }
    }
    let called: Vec<&str> = routines.into_values().flatten().collect();
    let addresses = runtime::add(&called, options.debug, &mut image)?;
    let addresses: FxHashMap<_, _> =
        called.iter().map(|name| Symbol(Name::new(name))).zip(addresses).collect();
    let code = &mut image.parts[0].bytes;
    holes::fill(code, text.address, &text.section.relocations, |symbol| addresses.get(&symbol).copied());

    if options.debug {
        image.parts.extend(dwarf::describe(text, &options.source));
    }
    Some(elf::write(&image))
}

fn add_segment(Segment { address, section, .. }: &Segment, image: &mut Image) {
    let (name, usage) = match section.kind {
        SectionKind::Text => (".text", Usage::Code),
        SectionKind::Bss => (".bss", Usage::Zeros),
        _ => (".data", Usage::Variables),
    };
    // A function or a variable reaches up to the next one. A label inside a function has no size.
    let (part, mut end) = (image.parts.len(), section.size());
    let first_symbol = image.symbols.len();
    let mut last_local = None;
    for &(offset, mark) in section.marks.iter().rev() {
        // Local labels come in runs with one stem, so the stem's text seldom needs looking up.
        let Some(symbol) = mark.symbol().filter(|it| Some(it.0.numbered(0)) != last_local) else { continue };
        if symbol.is_local() {
            last_local = Some(symbol.0.numbered(0));
            continue;
        }
        let is_whole = usage != Usage::Code || matches!(mark, Mark::Function(_));
        let size = if is_whole { std::mem::replace(&mut end, offset) - offset } else { 0 };
        image.symbols.push(Named { name: symbol.0.text(), part, address: address.0 + offset, size });
    }
    image.symbols[first_symbol..].reverse();
    image.parts.push(Part {
        name,
        usage,
        address: address.0,
        bytes: section.bytes.clone(),
        size: section.size(),
    });
}
