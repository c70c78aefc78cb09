//! Puts the needed sections after the program, gathered by what may be done with them.

use dana_ir::machine::PAGE_SIZE;
use object::{ObjectSection, ObjectSymbol, SectionIndex, SectionKind, SymbolIndex};

use super::reach::Needed;
use super::reader::{Runtime, WELL_FORMED};
use crate::back::link::file::image::{Image, Part, Place, Usage};

pub struct Placement {
    /// For each section of the runtime, its place if it is kept.
    pub sections: Vec<Option<Place>>,
    pub pointers: Vec<Pointer>,
}

pub struct Pointer {
    pub to: SymbolIndex,
    pub place: Place,
}

pub fn place(runtime: &Runtime, needed: &Needed, image: &mut Image) -> Placement {
    let mut placement =
        Placement { sections: vec![None; runtime.section_count()], pointers: Vec::new() };
    let needed_for = |usage| {
        needed.sections.iter().copied().filter(move |&section| usage_of(runtime, section) == usage)
    };

    start_part(".text.runtime", Usage::Code, image);
    placement.add(runtime, needed_for(Usage::Code), image);

    start_part(".rodata", Usage::Constants, image);
    placement.add(runtime, needed_for(Usage::Constants), image);
    for &symbol in &needed.pointers {
        placement.pointers.push(Pointer { to: symbol, place: append(&[0; 8], 8, 8, image) });
    }

    start_part(".eh_frame", Usage::Constants, image);
    placement.add(runtime, needed.frames, image);

    start_part(".data.runtime", Usage::Variables, image);
    placement.add(runtime, needed_for(Usage::Variables), image);

    start_part(".bss.runtime", Usage::Zeros, image);
    placement.add(runtime, needed_for(Usage::Zeros), image);
    placement
}

impl Placement {
    fn add(
        &mut self,
        runtime: &Runtime,
        sections: impl IntoIterator<Item = SectionIndex>,
        image: &mut Image,
    ) {
        for index in sections {
            let section = runtime.section(index);
            let bytes = section.data().expect(WELL_FORMED);
            self.sections[index.0] = Some(append(bytes, section.size(), section.align(), image));
        }
    }

    /// Zero for a symbol whose section is left out.
    pub fn address(&self, runtime: &Runtime, symbol: SymbolIndex, image: &Image) -> u32 {
        let symbol = runtime.symbol(symbol);
        let Some(section) = symbol.section_index() else {
            return in_program(runtime.name_of(&symbol), image);
        };
        self.sections[section.0].map_or(0, |start| start.address + symbol.address() as u32)
    }
}

fn usage_of(runtime: &Runtime, section: SectionIndex) -> Usage {
    match runtime.section(section).kind() {
        SectionKind::Text => Usage::Code,
        SectionKind::ReadOnlyData | SectionKind::ReadOnlyString => Usage::Constants,
        SectionKind::Data => Usage::Variables,
        SectionKind::UninitializedData => Usage::Zeros,
        kind => panic!("the runtime has a section of a kind that we cannot link: {kind:?}"),
    }
}

/// Adds an empty part, at the first free page.
fn start_part(name: &'static str, usage: Usage, image: &mut Image) {
    let end = image.parts.last().map_or(0, |last| last.address + last.size);
    let address = end.next_multiple_of(PAGE_SIZE);
    image.parts.push(Part { name, usage, address, bytes: Vec::new(), size: 0 });
}

/// Adds to the last part. Zeros have a size, but no bytes.
fn append(bytes: &[u8], size: u64, alignment: u64, image: &mut Image) -> Place {
    let last = image.parts.len() - 1;
    let part = &mut image.parts[last];
    let offset = part.size.next_multiple_of(alignment.max(1) as u32);
    part.size = offset + size as u32;
    if part.usage != Usage::Zeros {
        part.bytes.resize(offset as usize, 0);
        part.bytes.extend(bytes);
    }
    Place { part: last, address: part.address + offset }
}

/// The address of something that the runtime expects of the program.
fn in_program(name: &str, image: &Image) -> u32 {
    let symbol = image.symbols.iter().find(|symbol| symbol.name == name);
    symbol.unwrap_or_else(|| panic!("the runtime needs `{name}`, which nothing defines")).address
}
