//! Writes an image in ELF, the format of executables on Linux.
//!
//! The file describes its contents twice. *Program headers* tell the system what to map where, and
//! are all that is needed to run it. *Section headers* and the symbol table are for gdb, objdump
//! and perf.

use dana_ir::machine::PAGE_SIZE;
use object::write::elf::{FileHeader, ProgramHeader, SectionHeader, SinglePhaseWriter, Sym};
use object::{Endianness, elf};

use super::image::{Image, Part, Usage};

const FITS: &str = "an image is far smaller than ELF allows";

pub fn write(image: &Image) -> Vec<u8> {
    let size: usize = image.parts.iter().map(|part| part.bytes.len() + PAGE_SIZE as usize).sum();
    let mut file = Vec::with_capacity(size + 64 * image.symbols.len());
    let mut writer = SinglePhaseWriter::new_single_phase(Endianness::Little, true, &mut file);
    let header = FileHeader {
        os_abi: elf::ELFOSABI_NONE,
        abi_version: 0,
        e_type: elf::ET_EXEC,
        e_machine: elf::EM_X86_64,
        e_entry: image.entry.into(),
        e_flags: Default::default(),
    };
    writer.write_file_header(&header).expect(FITS);
    let loaded_count = image.parts.iter().filter(|part| is_loaded(part)).count();
    writer.write_program_headers_placeholder(loaded_count as u32 + 1);

    let mut offsets = Vec::new();
    for part in &image.parts {
        // The system maps whole pages of the file, so a segment starts a page here too.
        offsets.push(writer.write_align(if is_loaded(part) { PAGE_SIZE.into() } else { 1 }));
        writer.write(&part.bytes);
    }
    write_symbols(image, &mut writer);
    write_section_headers(image, &offsets, &mut writer);

    let loaded = image.parts.iter().zip(offsets).filter(|(part, _)| is_loaded(part));
    let mut segments: Vec<_> = loaded.map(|(part, offset)| segment(part, offset)).collect();
    // Without this one, the stack would be executable.
    segments.push(ProgramHeader {
        p_type: elf::PT_GNU_STACK,
        p_flags: elf::PF_R | elf::PF_W,
        ..EMPTY_SEGMENT
    });
    let mut headers = Vec::new();
    writer.write_headers_to(&mut headers, &segments).expect(FITS);
    file[..headers.len()].copy_from_slice(&headers);
    file
}

fn is_loaded(part: &Part) -> bool {
    part.size > 0 && part.usage != Usage::Debugging
}

const EMPTY_SEGMENT: ProgramHeader = ProgramHeader {
    p_type: elf::PT_LOAD,
    p_flags: elf::PF_R,
    p_offset: 0,
    p_vaddr: 0,
    p_paddr: 0,
    p_filesz: 0,
    p_memsz: 0,
    p_align: PAGE_SIZE as u64,
};

fn segment(part: &Part, offset: u64) -> ProgramHeader {
    ProgramHeader {
        p_flags: match part.usage {
            Usage::Code => elf::PF_R | elf::PF_X,
            Usage::Variables | Usage::Zeros => elf::PF_R | elf::PF_W,
            Usage::Constants | Usage::Debugging => elf::PF_R,
        },
        p_offset: offset,
        p_vaddr: part.address.into(),
        p_paddr: part.address.into(),
        p_filesz: part.bytes.len() as u64,
        p_memsz: part.loaded_size().into(),
        ..EMPTY_SEGMENT
    }
}

fn write_symbols<'a>(image: &'a Image, writer: &mut SinglePhaseWriter<'a>) {
    writer.write_null_symbol();
    for symbol in &image.symbols {
        let name = writer.add_string(symbol.name.as_bytes());
        let kind = match image.parts[symbol.part].usage {
            _ if symbol.size == 0 => elf::STT_NOTYPE,
            Usage::Code => elf::STT_FUNC,
            _ => elf::STT_OBJECT,
        };
        writer.write_symbol(&Sym {
            section: Some(symbol.part as u32 + 1),
            st_name: writer.string_offset(Some(name)),
            st_info: elf::STB_GLOBAL | kind,
            st_other: Default::default(),
            st_shndx: Default::default(),
            st_value: symbol.address.into(),
            st_size: symbol.size.into(),
        });
    }
    writer.write_strtab().expect(FITS);
}

fn write_section_headers(image: &Image, offsets: &[u64], writer: &mut SinglePhaseWriter) {
    let names: Vec<_> =
        image.parts.iter().map(|part| writer.add_section_name(part.name.as_bytes())).collect();
    writer.write_shstrtab().expect(FITS);
    writer.write_null_section_header();
    for ((part, &offset), name) in image.parts.iter().zip(offsets).zip(names) {
        writer.write_section_header(&SectionHeader {
            sh_name: writer.section_name_offset(Some(name)),
            sh_type: if part.usage == Usage::Zeros { elf::SHT_NOBITS } else { elf::SHT_PROGBITS },
            sh_flags: match part.usage {
                Usage::Code => elf::SHF_ALLOC | elf::SHF_EXECINSTR,
                Usage::Variables | Usage::Zeros => elf::SHF_ALLOC | elf::SHF_WRITE,
                Usage::Constants => elf::SHF_ALLOC,
                Usage::Debugging => Default::default(),
            },
            sh_addr: part.address.into(),
            sh_offset: offset,
            sh_size: part.size.into(),
            sh_link: 0,
            sh_info: 0,
            sh_addralign: 1,
            sh_entsize: 0,
        });
    }
    writer.write_strtab_section_header();
    writer.write_symtab_section_header(1);
    writer.write_shstrtab_section_header();
}
