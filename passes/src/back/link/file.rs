//! Puts a linked program and the runtime together in one file.

use dana_ir::assembly::Symbol;
use dana_ir::machine::{Executable, Mark, SectionKind, Segment};
use dana_ir::{IndexSet, Options, Routine};
use rustc_hash::{FxHashMap, FxHashSet};

use super::image::{Image, Named, Part, Usage};
use super::{dwarf, elf, holes, runtime};

/// The static ELF executable for a program that verifies; `None` on a host that has no native runtime.
pub fn executable_file(Executable { segments }: &Executable, options: &Options) -> Option<Vec<u8>> {
    let mut image = Image::default();
    segments.iter().for_each(|segment| add_segment(segment, &mut image));
    let text = &segments[0];

    let named: IndexSet<Symbol> = text.section.relocations.iter().map(|hole| hole.symbol).collect();
    let routines: FxHashSet<&str> = Routine::ALL.iter().map(|routine| routine.symbol()).collect();
    let called: Vec<Symbol> =
        named.into_iter().filter(|symbol| routines.contains(&*symbol.0.text())).collect();
    let names: Vec<&str> = called.iter().map(|symbol| symbol.0.stem()).collect();
    let addresses = runtime::add(&names, options.debug, &mut image)?;
    let addresses: FxHashMap<_, _> = called.into_iter().zip(addresses).collect();
    let code = &mut image.parts[0].bytes;
    holes::fill(code, text.address, &text.section.relocations, |symbol| {
        addresses.get(&symbol).copied()
    });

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
        let Some(symbol) = mark.symbol().filter(|it| Some(it.0.numbered(0)) != last_local) else {
            continue;
        };
        if symbol.is_local() {
            last_local = Some(symbol.0.numbered(0));
            continue;
        }
        let is_whole = usage != Usage::Code || matches!(mark, Mark::Function(_));
        let size = if is_whole { std::mem::replace(&mut end, offset) - offset } else { 0 };
        image.symbols.push(Named {
            name: symbol.0.text(),
            part,
            address: address.0 + offset,
            size,
        });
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
