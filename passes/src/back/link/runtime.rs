//! Links in as much of the runtime as the program can reach.
//!
//! The runtime is an ELF object file with a section for each function and each variable. Starting from
//! the routines that the program calls, its relocations lead to all the sections that are needed.

use std::ffi::CStr;

use dana_ir::machine::PAGE_SIZE;
use object::read::elf::{ElfFile64, ElfSection64, ElfSymbol64};
use object::{
    LittleEndian, Object, ObjectSection, ObjectSymbol, Relocation, RelocationFlags,
    RelocationTarget, SectionIndex, SectionKind, SymbolIndex, SymbolKind, elf,
};

use super::image::{Image, Named, Part, Usage};

const WELL_FORMED: &str = "rustc writes well-formed object files";

/// The parts that the runtime's sections are gathered into.
const PARTS: [(&str, Usage); 5] = [
    (".text.runtime", Usage::Code),
    (".rodata", Usage::Constants),
    (".eh_frame", Usage::Constants),
    (".data.runtime", Usage::Variables),
    (".bss.runtime", Usage::Zeros),
];

/// Adds the runtime after the program's parts, and gives the address of each of those routines.
///
/// A debugger needs `.eh_frame` to find its way out of a routine. It describes every function, and puts
/// those that are left out at address zero.
pub fn add(routines: &[&str], is_for_debugger: bool, image: &mut Image) -> Option<Vec<u32>> {
    if dana_runtime::OBJECT.is_empty() {
        return None;
    }
    let file = ElfFile64::<LittleEndian>::parse(dana_runtime::OBJECT).expect(WELL_FORMED);
    let strings = file.section_by_index(file.elf_symbol_table().string_section());
    let strings = strings.and_then(|section| section.data()).expect(WELL_FORMED);
    let mut linker = Linker {
        places: vec![None; file.elf_section_table().len()],
        file,
        strings,
        pointers: Vec::new(),
    };

    let wanted = linker.exported(&[routines, &["dana_late_zeros", "_start"]].concat());
    let mut sections =
        linker.reachable(wanted.iter().filter_map(|&it| linker.section_of(it)).collect());
    let frames = is_for_debugger.then(|| linker.file.section_by_name(".eh_frame")).flatten();
    let frames = frames.map(|section| section.index());
    sections.extend(frames);
    linker.place(&sections, frames, image);
    sections.iter().for_each(|&section| linker.relocate(section, image));
    let mut addresses: Vec<u32> =
        wanted.iter().map(|&symbol| linker.address(symbol, image)).collect();
    image.entry = addresses.pop()?;
    request_late_zeros(addresses.pop()?, image);
    linker.name_symbols(image);
    Some(addresses)
}

/// Tells the runtime, through its variable at that address, which zeros the system will not have mapped.
fn request_late_zeros(variable: u32, image: &mut Image) {
    let Some(zeros) = image.parts.iter().find(|part| part.loaded_size() < part.size) else {
        return;
    };
    let start = zeros.address + zeros.loaded_size();
    let end = (zeros.address + zeros.size).next_multiple_of(PAGE_SIZE);
    let home = image
        .parts
        .iter()
        .rposition(|part| part.address <= variable)
        .expect("the variable has a place");
    store(start.into(), 8, (home, variable), image);
    store(end.into(), 8, (home, variable + 8), image);
}

struct Linker {
    file: ElfFile64<'static, LittleEndian>,
    /// The names of its symbols.
    strings: &'static [u8],
    /// For each section that is kept, the index of its part and its address.
    places: Vec<Option<(usize, u32)>>,
    /// The symbols that some code reaches through a pointer in memory, each with that pointer's place.
    pointers: Vec<(SymbolIndex, (usize, u32))>,
}

impl Linker {
    fn section(&self, index: SectionIndex) -> ElfSection64<'static, '_, LittleEndian> {
        self.file.section_by_index(index).expect(WELL_FORMED)
    }

    fn section_of(&self, symbol: SymbolIndex) -> Option<SectionIndex> {
        self.file.symbol_by_index(symbol).expect(WELL_FORMED).section_index()
    }

    /// The library's own way would ask the processor for its features, which a virtual machine is slow to tell.
    fn name_of(&self, symbol: &ElfSymbol64<LittleEndian>) -> &'static str {
        CStr::from_bytes_until_nul(self.text_at(symbol))
            .expect(WELL_FORMED)
            .to_str()
            .expect(WELL_FORMED)
    }

    /// The symbol's name, a zero, and whatever follows.
    fn text_at(&self, symbol: &ElfSymbol64<LittleEndian>) -> &'static [u8] {
        &self.strings[symbol.elf_symbol().st_name.get(LittleEndian) as usize..]
    }

    fn exported(&self, names: &[&str]) -> Vec<SymbolIndex> {
        let exports: Vec<_> = self.file.symbols().filter(|symbol| symbol.is_global()).collect();
        let is_called = |symbol: &ElfSymbol64<LittleEndian>, name: &str| {
            self.text_at(symbol).strip_prefix(name.as_bytes()).is_some_and(|rest| rest[0] == 0)
        };
        let find =
            |name: &str| exports.iter().find(|symbol| is_called(symbol, name)).map(|it| it.index());
        names
            .iter()
            .map(|name| find(name).unwrap_or_else(|| panic!("the runtime lacks `{name}`")))
            .collect()
    }

    /// The sections that those lead to, in the order of the file.
    fn reachable(&mut self, mut waiting: Vec<SectionIndex>) -> Vec<SectionIndex> {
        let (mut is_reached, mut indirect) = (vec![false; self.places.len()], Vec::new());
        while let Some(section) = waiting.pop() {
            if !std::mem::replace(&mut is_reached[section.0], true) {
                for (_, relocation) in self.section(section).relocations() {
                    waiting.extend(self.section_of(target(&relocation)));
                    indirect.extend(
                        (formula(&relocation).0 == Formula::Indirect).then(|| target(&relocation)),
                    );
                }
            }
        }
        indirect.sort_by_key(|symbol| symbol.0);
        indirect.dedup();
        self.pointers = indirect.into_iter().map(|symbol| (symbol, (0, 0))).collect();
        (0..is_reached.len()).filter(|&index| is_reached[index]).map(SectionIndex).collect()
    }

    fn place(
        &mut self,
        sections: &[SectionIndex],
        frames: Option<SectionIndex>,
        image: &mut Image,
    ) {
        let homes: Vec<&str> =
            sections.iter().map(|&index| home(&self.section(index), frames)).collect();
        for (name, usage) in PARTS {
            let end = image.parts.last().map_or(0, |last| last.address + last.size);
            let mut part = Part {
                name,
                usage,
                address: end.next_multiple_of(PAGE_SIZE),
                bytes: Vec::new(),
                size: 0,
            };
            let mut append = |bytes: &[u8], size: u64, alignment: u64| {
                let offset = part.size.next_multiple_of(alignment.max(1) as u32);
                part.size = offset + size as u32;
                if usage != Usage::Zeros {
                    part.bytes.resize(offset as usize, 0);
                    part.bytes.extend(bytes);
                }
                (image.parts.len(), part.address + offset)
            };
            for (&index, _) in sections.iter().zip(&homes).filter(|(_, home)| **home == name) {
                let section = self.section(index);
                self.places[index.0] = Some(append(
                    section.data().expect(WELL_FORMED),
                    section.size(),
                    section.align(),
                ));
            }
            if name == ".rodata" {
                self.pointers.iter_mut().for_each(|(_, place)| *place = append(&[0; 8], 8, 8));
            }
            image.parts.push(part);
        }
        for &(symbol, place) in &self.pointers {
            store(self.address(symbol, image).into(), 8, place, image);
        }
    }

    fn relocate(&self, section: SectionIndex, image: &mut Image) {
        let (part, start) =
            self.places[section.0].expect("every section that is reached has a place");
        for (offset, relocation) in self.section(section).relocations() {
            let (symbol, here) = (target(&relocation), start + offset as u32);
            let (formula, size) = formula(&relocation);
            let pointer = || {
                self.pointers.iter().find(|(to, _)| *to == symbol).map_or(0, |(_, place)| place.1)
            };
            let value = match formula {
                Formula::Absolute => i64::from(self.address(symbol, image)),
                Formula::Relative => i64::from(self.address(symbol, image)) - i64::from(here),
                Formula::Indirect => i64::from(pointer()) - i64::from(here),
            };
            store(value + relocation.addend(), size, (part, here), image);
        }
    }

    fn address(&self, symbol: SymbolIndex, image: &Image) -> u32 {
        let symbol = self.file.symbol_by_index(symbol).expect(WELL_FORMED);
        match symbol.section_index().map(|section| self.places[section.0]) {
            Some(None) => 0,
            Some(Some((_, start))) => start + symbol.address() as u32,
            None => in_program(self.name_of(&symbol), image),
        }
    }

    fn name_symbols(&self, image: &mut Image) {
        for symbol in self.file.symbols().filter(|symbol| symbol.kind() != SymbolKind::Section) {
            if let Some((part, start)) =
                symbol.section_index().and_then(|section| self.places[section.0])
                && let Some(name) =
                    Some(self.name_of(&symbol)).filter(|name| !name.starts_with(".L"))
            {
                let (address, size) = (start + symbol.address() as u32, symbol.size() as u32);
                image.symbols.push(Named { name: name.into(), part, address, size });
            }
        }
    }
}

/// The name of the part that the section belongs in.
fn home(section: &ElfSection64<LittleEndian>, frames: Option<SectionIndex>) -> &'static str {
    match section.kind() {
        SectionKind::Text => ".text.runtime",
        SectionKind::Data => ".data.runtime",
        SectionKind::UninitializedData => ".bss.runtime",
        _ if Some(section.index()) == frames => ".eh_frame",
        SectionKind::ReadOnlyData | SectionKind::ReadOnlyString => ".rodata",
        kind => panic!("the runtime has a section of a kind that we cannot link: {kind:?}"),
    }
}

/// The address of something that the runtime expects of the program.
fn in_program(name: &str, image: &Image) -> u32 {
    let symbol = image.symbols.iter().find(|symbol| symbol.name == name);
    symbol.unwrap_or_else(|| panic!("the runtime needs `{name}`, which nothing defines")).address
}

#[derive(PartialEq)]
enum Formula {
    Absolute,
    Relative,
    /// Relative, but to a pointer to the symbol.
    Indirect,
}

/// What goes in the hole, and how many bytes it has.
fn formula(relocation: &Relocation) -> (Formula, usize) {
    let RelocationFlags::Elf { r_type } = relocation.flags() else {
        unreachable!("the file is ELF")
    };
    match r_type {
        elf::R_X86_64_64 => (Formula::Absolute, 8),
        elf::R_X86_64_32 | elf::R_X86_64_32S => (Formula::Absolute, 4),
        elf::R_X86_64_PC64 => (Formula::Relative, 8),
        elf::R_X86_64_PC32 | elf::R_X86_64_PLT32 => (Formula::Relative, 4),
        elf::R_X86_64_GOTPCREL | elf::R_X86_64_GOTPCRELX | elf::R_X86_64_REX_GOTPCRELX => {
            (Formula::Indirect, 4)
        }
        _ => panic!("the runtime has a relocation of a type that we cannot link: {r_type:?}"),
    }
}

fn target(relocation: &Relocation) -> SymbolIndex {
    let RelocationTarget::Symbol(symbol) = relocation.target() else { panic!("{WELL_FORMED}") };
    symbol
}

fn store(value: i64, size: usize, (part, address): (usize, u32), image: &mut Image) {
    let part = &mut image.parts[part];
    part.bytes[(address - part.address) as usize..][..size]
        .copy_from_slice(&value.to_le_bytes()[..size]);
}
