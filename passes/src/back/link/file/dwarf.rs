//! Tells a debugger, in DWARF, what the marks on the code say.
//!
//! It learns three things about any address: which function it is in, which source line it came
//! from, and how far up the stack the return address is.

use dana_ir::Name;
use dana_ir::machine::{Mark, Segment};
use dana_ir::x86::Real;
use gimli::write::{
    Address, AttributeValue, CallFrameInstruction, CommonInformationEntry, DwarfUnit, EndianVec,
    FrameDescriptionEntry, FrameTable, LineProgram, LineString, Sections,
};
use gimli::{Encoding, Format, LineEncoding, LittleEndian, X86_64};

use super::image::{Part, Usage};

const ENCODING: Encoding = Encoding { format: Format::Dwarf32, version: 4, address_size: 8 };

struct Function<'a> {
    name: Name,
    offset: u32,
    size: u32,
    marks: &'a [(u32, Mark)],
}

/// The sections that describe the code. They name no folder, so they are the same everywhere.
pub fn describe(text: &Segment, source: &str) -> Vec<Part> {
    let functions = functions(text);
    let mut dwarf = DwarfUnit::new(ENCODING);
    // Names in DWARF end with a zero, so they cannot hold one or be empty.
    let source = if source.is_empty() || source.contains('\0') { "program" } else { source };
    dwarf.unit.line_program = line_table(text, source);
    describe_functions(text, source, &functions, &mut dwarf);

    let mut sections = Sections::new(EndianVec::new(LittleEndian));
    dwarf.write(&mut sections).expect("the description is well formed");
    frame_table(text, &functions)
        .write_debug_frame(&mut sections.debug_frame)
        .expect("so is the frame table");
    let mut parts = Vec::new();
    let Ok(()) = sections.for_each_mut(|id, section| {
        let bytes = section.take();
        let size = bytes.len() as u32;
        if size > 0 {
            parts.push(Part { name: id.name(), usage: Usage::Debugging, address: 0, bytes, size });
        }
        Ok::<_, std::convert::Infallible>(())
    });
    parts
}

fn functions(Segment { section, .. }: &Segment) -> Vec<Function<'_>> {
    let mut functions = Vec::new();
    let mut end = section.size();
    for marks in section.marks.chunk_by(|_, (_, next)| !matches!(next, Mark::Function(_))).rev() {
        if let (offset, Mark::Function(symbol)) = marks[0] {
            functions.push(Function { name: symbol.0, offset, size: end - offset, marks });
            end = offset;
        }
    }
    functions.reverse();
    functions
}

fn address(text: &Segment, offset: u32) -> Address {
    Address::Constant((text.address.0 + offset).into())
}

fn line_table(text: &Segment, source: &str) -> LineProgram {
    let name = || LineString::String(source.into());
    let folder = LineString::String(".".into());
    let mut table = LineProgram::new(ENCODING, LineEncoding::default(), folder, None, name(), None);
    let file = table.add_file(name(), table.default_directory(), None);
    table.begin_sequence(Some(address(text, 0)));
    for &(offset, mark) in &text.section.marks {
        if let Mark::Line(line) = mark {
            let row = table.row();
            row.file = file;
            row.address_offset = offset.into();
            row.line = line.into();
            table.generate_row();
        }
    }
    table.end_sequence(text.section.size().into());
    table
}

fn describe_functions(text: &Segment, source: &str, functions: &[Function], dwarf: &mut DwarfUnit) {
    let root = dwarf.unit.root();
    let describe = |entry, name: &str, offset, size: u32, dwarf: &mut DwarfUnit| {
        let entry = dwarf.unit.get_mut(entry);
        entry.set(gimli::DW_AT_name, AttributeValue::String(name.into()));
        entry.set(gimli::DW_AT_low_pc, AttributeValue::Address(address(text, offset)));
        entry.set(gimli::DW_AT_high_pc, AttributeValue::Udata(size.into()));
    };
    describe(root, source, 0, text.section.size(), dwarf);
    // Debuggers know none of our languages, and all of them know C.
    dwarf.unit.get_mut(root).set(gimli::DW_AT_language, AttributeValue::Language(gimli::DW_LANG_C));

    let start = Name::new("dana_main");
    for Function { name, offset, size, marks } in functions {
        let entry = dwarf.unit.add(root, gimli::DW_TAG_subprogram);
        let symbol = name.to_string();
        describe(entry, symbol.strip_prefix("fn.").unwrap_or(&symbol), *offset, *size, dwarf);
        let entry = dwarf.unit.get_mut(entry);
        entry.set(gimli::DW_AT_external, AttributeValue::FlagPresent);
        if marks.iter().any(|(_, mark)| mark.symbol().is_some_and(|symbol| symbol.0 == start)) {
            entry.set(gimli::DW_AT_main_subprogram, AttributeValue::FlagPresent);
        }
    }
}

fn frame_table(text: &Segment, functions: &[Function]) -> FrameTable {
    // Every function starts with just the return address in its frame.
    let mut on_entry = CommonInformationEntry::new(ENCODING, 1, 1, X86_64::RA);
    on_entry.add_instruction(CallFrameInstruction::Cfa(X86_64::RSP, 8));
    on_entry.add_instruction(CallFrameInstruction::Offset(X86_64::RA, -8));
    let mut table = FrameTable::default();
    let on_entry = table.add_cie(on_entry);
    for function in functions {
        let mut entry = FrameDescriptionEntry::new(address(text, function.offset), function.size);
        for &(offset, mark) in function.marks {
            let change = match mark {
                Mark::Frame(size) => CallFrameInstruction::CfaOffset(size.cast_signed()),
                Mark::Saved { register, offset } => {
                    CallFrameInstruction::Offset(number(register), offset)
                }
                _ => continue,
            };
            entry.add_instruction(offset - function.offset, change);
        }
        table.add_fde(on_entry, entry);
    }
    table
}

/// DWARF has the first eight registers in an order of its own.
fn number(register: Real) -> gimli::Register {
    const FIRST_EIGHT: [u16; 8] = [0, 2, 1, 3, 7, 6, 4, 5];
    gimli::Register(FIRST_EIGHT.get(register as usize).copied().unwrap_or(register as u16))
}
