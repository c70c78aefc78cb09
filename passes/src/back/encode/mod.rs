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

use dana_ir::assembly::{Directive, Instruction, Line, Mnemonic, Operand, Plain, Program, Symbol};
use dana_ir::diagnostic::Report;
use dana_ir::machine::{Mark, Object, Section, SectionKind};
use dana_ir::{Loc, syntax};

use self::jumps::{Draft, Gap};
use crate::front::shared::codes;

pub fn encode(Program { lines }: Program, report: &mut Report) -> Object {
    let [text, data, bss] =
        [SectionKind::Text, SectionKind::Data, SectionKind::Bss].map(Section::new);
    let draft = Draft::for_lines(lines.len());
    let mut assembler =
        Assembler { text, data, bss, section: SectionKind::Text, draft, function: None };
    for line in lines {
        if assembler.line(&line).is_none() {
            report_unknown(&line, report);
            return Object { sections: Vec::new() };
        }
    }
    assembler.draft.finish(&mut assembler.text);
    Object { sections: vec![assembler.text, assembler.data, assembler.bss] }
}

struct Assembler {
    text: Section,
    data: Section,
    bss: Section,
    /// The one that lines go to.
    section: SectionKind,
    /// The code of the current function, and that function's name.
    draft: Draft,
    function: Option<Symbol>,
}

/// Each method gives `None` for a line that it does not know.
impl Assembler {
    fn line(&mut self, line: &Line) -> Option<()> {
        use Directive::*;
        let (section, function) = match line {
            Line::Directive(Text) => (SectionKind::Text, None),
            Line::Directive(Data | StackNote) => (SectionKind::Data, None),
            Line::Directive(Bss) => (SectionKind::Bss, None),
            Line::Directive(Function(name)) => (self.section, Some(*name)),
            Line::Directive(IntelSyntax | File(_) | Export(_) | FrameStart | FrameEnd) => {
                return Some(());
            }
            _ if self.section == SectionKind::Text => return self.code(line),
            _ => return self.variable(line),
        };
        self.draft.finish(&mut self.text);
        (self.section, self.function) = (section, function);
        Some(())
    }

    fn code(&mut self, line: &Line) -> Option<()> {
        let draft = &mut self.draft;
        match *line {
            Line::Instruction(ref instruction) => match jump(instruction) {
                Some(jump) => draft.leave(jump),
                None => table::form(instruction)?.write(&mut draft.code),
            },
            Line::Label(symbol) if self.function == Some(symbol) => {
                draft.code.mark(Mark::Function(symbol))
            }
            Line::Label(symbol) => draft.code.mark(Mark::Label(symbol)),
            Line::Directive(Directive::Align(power)) => draft.leave(Gap::Padding(1 << power)),
            Line::Directive(Directive::Loc(source_line)) => {
                draft.code.mark(Mark::Line(source_line))
            }
            Line::Directive(Directive::FrameSize(size)) => draft.code.mark(Mark::Frame(size)),
            Line::Directive(Directive::Saved { register, offset }) => {
                draft.code.mark(Mark::Saved { register, offset })
            }
            _ => return None,
        }
        Some(())
    }

    fn variable(&mut self, line: &Line) -> Option<()> {
        let section = if self.section == SectionKind::Bss { &mut self.bss } else { &mut self.data };
        match line {
            Line::Label(symbol) => section.mark(Mark::Label(*symbol)),
            Line::Directive(Directive::Ascii(text)) => section.bytes.extend_from_slice(&text.0.0),
            Line::Directive(Directive::Zeros(count)) => section.add_zeros(*count),
            Line::Directive(Directive::Align(power)) => {
                section.add_zeros(section.size().next_multiple_of(1 << power) - section.size());
            }
            _ => return None,
        }
        Some(())
    }
}

fn jump(instruction: &Instruction) -> Option<Gap> {
    match (instruction.mnemonic, &instruction.operands[..]) {
        (Mnemonic::Jump(condition), &[Operand::Symbol(target)]) => {
            Some(Gap::Jump(Some(condition), target))
        }
        (Mnemonic::Plain(Plain::Jmp), &[Operand::Symbol(target)]) => Some(Gap::Jump(None, target)),
        _ => None,
    }
}

fn report_unknown(line: &Line, report: &mut Report) {
    let loc = if let Line::Other(other) = line { other.loc } else { Loc::default() };
    let text = syntax::to_text(line).split_whitespace().collect::<Vec<_>>().join(" ");
    (report.add(&codes::UNKNOWN_ASSEMBLY, loc, format!("`encode` does not know `{text}`")))
        .help("the system's assembler may: try `--linker system`");
}
