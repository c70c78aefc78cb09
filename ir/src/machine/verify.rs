//! The rules of machine code: it is valid assembly when read back, and each hole holds what it
//! should.

use rustc_hash::FxHashMap;

use super::disassemble::disassemble;
use super::forms::{
    Access, Address, Executable, Mark, PAGE_SIZE, Relocation, RelocationKind, Section, SectionKind,
    Segment,
};
use crate::assembly::{self, Symbol};
use crate::framework::verify::{Verdict, ensure};
use crate::x86::Class;

/// Linux maps nothing below the first, and the runtime needs room above the second.
const LOWEST_ADDRESS: u64 = 0x1_0000;
const HIGHEST_ADDRESS: u64 = 0x7000_0000;

pub fn sections<'a>(sections: impl Iterator<Item = &'a Section> + Clone) -> Verdict {
    let kinds = [SectionKind::Text, SectionKind::Data, SectionKind::Bss];
    ensure!(
        sections.clone().map(|section| section.kind).eq(kinds),
        "there are three sections, even if some are empty: `text`, `data` and `bss`, in that order"
    );
    sections.clone().try_for_each(section)?;
    assembly::verify::verify(&disassemble(sections)?)
}

fn section(Section { kind, bytes, zeros, marks, relocations }: &Section) -> Verdict {
    let size = bytes.len() as u64 + u64::from(*zeros);
    let unused = if *kind == SectionKind::Bss { bytes.len() } else { *zeros as usize };
    ensure!(unused == 0, "`bss` has only zeros, and the other sections have only bytes");
    ensure!(
        marks.iter().map(|&(offset, _)| offset.into()).chain([size]).is_sorted(),
        "the marks of `{kind}` are not in order inside it"
    );
    ensure!(
        relocations.iter().map(|hole| u64::from(hole.offset) + 4).chain([size]).is_sorted(),
        "the relocations of `{kind}` are not in order inside it"
    );
    ensure!(*kind == SectionKind::Text || relocations.is_empty(), "only `text` has relocations");
    for (_, mark) in marks {
        ensure!(
            *kind == SectionKind::Text || matches!(mark, Mark::Label(_)),
            "`{kind}` has no marks but labels"
        );
        if let Mark::Saved { register, .. } = mark {
            ensure!(register.class() == Class::Integer, "no function has to save `{register}`");
        }
    }
    Ok(())
}

pub fn executable(Executable { segments }: &Executable) -> Verdict {
    sections(segments.iter().map(|segment| &segment.section))?;
    let mut free = LOWEST_ADDRESS;
    let mut addresses = FxHashMap::default();
    for Segment { address: Address(address), access, section } in segments {
        let kind = section.kind;
        let needed =
            if kind == SectionKind::Text { Access::ReadExecute } else { Access::ReadWrite };
        ensure!(*access == needed, "the segment of `{kind}` must be {needed}");
        ensure!(
            address % PAGE_SIZE == 0,
            "the segment of `{kind}` does not start a page of {PAGE_SIZE} bytes"
        );
        ensure!(
            u64::from(*address) >= free,
            "the segment of `{kind}` cannot start before {free:#x}"
        );
        free = u64::from(*address) + u64::from(section.size());
        ensure!(
            free <= HIGHEST_ADDRESS,
            "the segment of `{kind}` must end by {HIGHEST_ADDRESS:#x}"
        );
        addresses.extend(section.symbols().map(|(symbol, offset)| (symbol, address + offset)));
    }
    segments.iter().try_for_each(|segment| holes(segment, &addresses))
}

/// Follows each filled hole as the processor would, and sees where it leads.
fn holes(
    Segment { address, section, .. }: &Segment,
    addresses: &FxHashMap<Symbol, u32>,
) -> Verdict {
    for &Relocation { kind, offset, symbol, addend } in &section.relocations {
        let Some(&wanted) = addresses.get(&symbol) else { continue };
        let place = address.0 + offset;
        let held =
            u32::from_le_bytes(std::array::from_fn(|index| section.bytes[offset as usize + index]));
        let origin = if kind == RelocationKind::Relative { place } else { 0 };
        let found = origin.wrapping_add(held).wrapping_sub(addend.cast_unsigned());
        ensure!(
            found == wanted,
            "the hole at {place:#x} is filled as if `{}` were at {found:#x}, \
             but it is at {wanted:#x}",
            symbol.0
        );
    }
    Ok(())
}
