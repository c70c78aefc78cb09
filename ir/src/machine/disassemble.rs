//! Turns sections back into the assembly that they stand for.

use super::forms::{Mark, Section, SectionKind};
use super::listing::Hex;
use super::rows::{Row, rows};
use crate::assembly::{Directive, Line, Octal, Program};
use crate::framework::language::Invalid;
use crate::framework::verify::{Locate, Verdict};

pub fn disassemble<'a>(sections: impl IntoIterator<Item = &'a Section>) -> Verdict<Program> {
    let mut lines = vec![Line::Directive(Directive::IntelSyntax)];
    for section in sections {
        lines.push(Line::Directive(match section.kind {
            SectionKind::Text => Directive::Text,
            SectionKind::Data => Directive::Data,
            SectionKind::Bss => Directive::Bss,
        }));
        let mut label = None;
        for (_, row) in rows(section) {
            match row {
                Row::Mark(Mark::Label(symbol) | Mark::Function(symbol)) => {
                    label = Some(symbol.0);
                    if !symbol.is_local() {
                        lines.push(Line::Directive(Directive::Export(symbol)));
                    }
                    lines.push(Line::Label(symbol));
                }
                Row::Mark(Mark::Line(source_line)) => {
                    lines.push(Line::Directive(Directive::Loc(source_line)))
                }
                Row::Mark(Mark::Frame(_) | Mark::Saved { .. }) => {}
                Row::Code(bytes, _, decoded) => {
                    let quote = |error: &mut Invalid| {
                        error.message = format!("`{}`: {error}", Hex(bytes.into()))
                    };
                    let mut decoded = decoded.amend(quote);
                    if let Some(label) = label {
                        decoded = decoded.inside("the code at", label);
                    }
                    if let Some(instruction) = decoded? {
                        lines.push(Line::Instruction(instruction));
                    }
                }
                Row::Data(bytes, _) => {
                    lines.push(Line::Directive(Directive::Ascii(Octal(bytes.into()))))
                }
                Row::Zeros(count) => lines.push(Line::Directive(Directive::Zeros(count))),
            }
        }
    }
    Ok(Program { lines })
}
