//! Turns assembly into machine code: the work of an assembler.
//!
//! An instruction's bytes follow from its mnemonic and its operands, with two exceptions. How long a
//! jump is depends on how far it goes, so jumps are settled last. And nobody knows yet where a function
//! or a global will be, so its address is a hole of four bytes, and a *relocation* says what goes there.
//!
//! ```text
//! .Lmain.loop:                    .Lmain.loop:
//!     add     rbx, 1                  48 83 c3 01
//!     call    fn.step                 e8 00 00 00 00
//!                                       with relative at 1 (fn.step, -4)
//!     jmp     .Lmain.loop             eb f5
//! ```
//!
//! Every label stays, as a mark. A line that only the system's assembler knows is an error.

mod form;
mod jumps;
mod table;

use dana_ir::assembly::{Directive, Instruction, Line, Mnemonic, Operand, Plain, Program};
use dana_ir::diagnostic::Report;
use dana_ir::machine::{Mark, Object, Relocation, Section, SectionKind};
use dana_ir::{Loc, syntax};

use self::jumps::{Draft, Gap, pad};
use crate::front::codes;
use crate::parallel::each_function;

pub fn encode(Program { lines }: Program, report: &mut Report) -> Object {
    let (functions, data) = split(&lines);
    let sections = text(functions).and_then(|text| {
        Ok(vec![text, variables(SectionKind::Data, &data)?, variables(SectionKind::Bss, &data)?])
    });
    let sections = sections.unwrap_or_else(|line| {
        let loc = if let Line::Other(other) = line { other.loc } else { Loc::default() };
        let text = syntax::to_text(line).split_whitespace().collect::<Vec<_>>().join(" ");
        (report.add(&codes::UNKNOWN_ASSEMBLY, loc, format!("`encode` does not know `{text}`")))
            .help("the system's assembler may: try `--linker system`");
        Vec::new()
    });
    Object { sections }
}

/// What some lines make, or the first that we cannot encode.
type Encoded<'a, T> = Result<T, &'a Line>;

/// Lines of data that follow one another, and their section.
type Stretch<'a> = (SectionKind, &'a [Line]);

/// The lines of each function, and all the others.
fn split(lines: &[Line]) -> (Vec<&[Line]>, Vec<Stretch<'_>>) {
    let section_of = |line: &Line| match line {
        Line::Directive(Directive::Text) => Some(SectionKind::Text),
        Line::Directive(Directive::Data | Directive::StackNote) => Some(SectionKind::Data),
        Line::Directive(Directive::Bss) => Some(SectionKind::Bss),
        _ => None,
    };
    let is_start =
        |line| section_of(line).is_some() || matches!(line, &Line::Directive(Directive::Function(_)));
    let (mut functions, mut data, mut section) = (Vec::new(), Vec::new(), SectionKind::Text);
    let mut rest = lines;
    while let [first, others @ ..] = rest {
        let stretch;
        (stretch, rest) = rest.split_at(1 + others.iter().position(is_start).unwrap_or(others.len()));
        section = section_of(first).unwrap_or(section);
        match section {
            SectionKind::Text => functions.push(stretch),
            _ => data.push((section, stretch)),
        }
    }
    (functions, data)
}

fn text(functions: Vec<&[Line]>) -> Encoded<'_, Section> {
    let mut text = Section::new(SectionKind::Text);
    for function in each_function(functions, function) {
        let (function, alignment) = function?;
        let padding = text.size().next_multiple_of(alignment) - text.size();
        pad(&mut text.bytes, padding);
        let start = text.size();
        text.bytes.extend(function.bytes);
        text.marks.extend(function.marks.into_iter().map(|(offset, mark)| (start + offset, mark)));
        let moved = |hole: Relocation| Relocation { offset: start + hole.offset, ..hole };
        text.relocations.extend(function.relocations.into_iter().map(moved));
    }
    Ok(text)
}

/// A function's code as a section of its own, and what its start must be a multiple of.
fn function(lines: &[Line]) -> Encoded<'_, (Section, u32)> {
    let (mut draft, mut name) = (Draft::for_lines(lines.len()), None);
    for line in lines {
        match line {
            Line::Instruction(instruction) => match jump(instruction) {
                Some(jump) => draft.leave(jump),
                None => table::form(instruction).ok_or(line)?.write(&mut draft.code),
            },
            Line::Label(symbol) if name == Some(symbol) => draft.code.mark(Mark::Function(*symbol)),
            Line::Label(symbol) => draft.code.mark(Mark::Label(*symbol)),
            Line::Directive(directive) => match directive {
                Directive::Function(symbol) => name = Some(symbol),
                Directive::Align(power) => draft.leave(Gap::Padding(1 << power)),
                Directive::Loc(source_line) => draft.code.mark(Mark::Line(*source_line)),
                Directive::FrameSize(size) => draft.code.mark(Mark::Frame(*size)),
                &Directive::Saved { register, offset } => draft.code.mark(Mark::Saved { register, offset }),
                _ if leaves_no_trace(directive) => {}
                _ => return Err(line),
            },
            Line::Other(_) => return Err(line),
        }
    }
    Ok(draft.finish())
}

fn jump(instruction: &Instruction) -> Option<Gap> {
    match (instruction.mnemonic, &instruction.operands[..]) {
        (Mnemonic::Jump(condition), &[Operand::Symbol(target)]) => Some(Gap::Jump(Some(condition), target)),
        (Mnemonic::Plain(Plain::Jmp), &[Operand::Symbol(target)]) => Some(Gap::Jump(None, target)),
        _ => None,
    }
}

fn variables<'a>(kind: SectionKind, stretches: &[Stretch<'a>]) -> Encoded<'a, Section> {
    let mut section = Section::new(kind);
    for line in stretches.iter().filter(|(of, _)| *of == kind).flat_map(|(_, lines)| *lines) {
        match line {
            Line::Label(symbol) => section.mark(Mark::Label(*symbol)),
            Line::Directive(Directive::Ascii(text)) => section.bytes.extend_from_slice(&text.0.0),
            Line::Directive(Directive::Zeros(count)) => section.add_zeros(*count),
            Line::Directive(Directive::Align(power)) => {
                section.add_zeros(section.size().next_multiple_of(1 << power) - section.size());
            }
            Line::Directive(directive) if leaves_no_trace(directive) => {}
            _ => return Err(line),
        }
    }
    Ok(section)
}

fn leaves_no_trace(directive: &Directive) -> bool {
    use Directive::*;
    let is_section = matches!(directive, Text | Data | Bss | StackNote);
    is_section || matches!(directive, IntelSyntax | File(_) | Export(_) | Function(_) | FrameStart | FrameEnd)
}
