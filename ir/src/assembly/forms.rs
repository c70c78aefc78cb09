//! The lines of an assembly file.

use smallvec::SmallVec;

use super::mnemonic::Mnemonic;
use super::operand::{Operand, Symbol, scan_until};
use crate::common::loc::Loc;
use crate::framework::syntax::{Bytes, Grammar, Read, Reader, Syntax, Writer};
use crate::x86::Real;

#[derive(Clone, Debug, Syntax)]
#[syntax("{lines:lines}")]
pub struct Program {
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug, Syntax)]
pub enum Line {
    #[syntax("{name}:")]
    Label(Symbol),
    #[syntax("{directive}")]
    Directive(Directive),
    #[syntax("    {instruction:flat}")]
    Instruction(Instruction),
    #[syntax("    {text}")]
    Other(Verbatim),
}

#[derive(Clone, Debug, PartialEq, Eq, Syntax)]
#[syntax("{mnemonic:7}{operands? _}")]
pub struct Instruction {
    pub mnemonic: Mnemonic,
    pub operands: SmallVec<[Operand; 2]>,
}

#[derive(Clone, Debug, Syntax)]
#[non_exhaustive]
pub enum Directive {
    #[syntax(".intel_syntax noprefix")]
    IntelSyntax,
    /// Names the source file of the `.loc` lines.
    #[syntax(".file 1 {name}")]
    File(Octal),
    /// The instructions that follow come from this source line.
    #[syntax("    .loc 1 {source_line}")]
    Loc(u32),
    #[syntax("\n.text")]
    Text,
    #[syntax("\n.data")]
    Data,
    #[syntax("\n.bss")]
    Bss,
    /// Tells the linker that no code runs on the stack.
    #[syntax("\n.section .note.GNU-stack,\"\",@progbits")]
    StackNote,
    #[syntax(".globl {name}")]
    Export(Symbol),
    #[syntax("\n.type {name}, @function")]
    Function(Symbol),
    /// Between these two, a function says how a debugger can find its caller.
    #[syntax("    .cfi_startproc")]
    FrameStart,
    #[syntax("    .cfi_endproc")]
    FrameEnd,
    /// From here on the frame, with the return address, takes this many bytes.
    #[syntax("    .cfi_def_cfa_offset {size}")]
    FrameSize(u32),
    /// From here on the caller's value of the register is at this offset from the top of the frame.
    #[syntax("    .cfi_offset {register}, {offset}")]
    Saved { register: Real, offset: i32 },
    /// Pads to a multiple of two to this power.
    #[syntax(".p2align {power}")]
    Align(u8),
    #[syntax("    .ascii {bytes}")]
    Ascii(Octal),
    #[syntax("    .zero {count}")]
    Zeros(u32),
}

/// A line that the reader does not understand.
#[derive(Clone, Debug)]
pub struct Verbatim {
    pub text: Box<str>,
    pub loc: Loc,
}

impl Syntax for Verbatim {
    fn write(&self, out: &mut dyn Writer) {
        out.word(format_args!("{}", self.text));
    }

    fn read(input: &mut dyn Reader) -> Read<Verbatim> {
        let text = input.word("a line", &mut |text| scan_until(text, &[]))?.into();
        Ok(Verbatim { text, loc: input.last_loc() })
    }

    fn describe(_: &mut Grammar) -> String {
        "AnyText".into()
    }
}

/// A string as the assembler spells it, with octal escapes: its `\x` takes every digit that
/// follows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Octal(pub Bytes);

impl Octal {
    /// The string that `text` starts with, and the length of its spelling.
    fn unquote(text: &str) -> Option<(Vec<u8>, usize)> {
        let mut rest = text.strip_prefix('"')?.as_bytes();
        let mut bytes = Vec::new();
        let number = |digits: &[u8], radix: u32, most: usize| {
            let values =
                digits.iter().take(most).map_while(|&digit| char::from(digit).to_digit(radix));
            values.fold((0u8, 0), |(value, count), digit| {
                (value.wrapping_mul(radix as u8) | digit as u8, count + 1)
            })
        };
        loop {
            let (skipped, (byte, length)) = match rest {
                [b'"', after @ ..] => return Some((bytes, text.len() - after.len())),
                [] | [b'\n', ..] => return None,
                [b'\\', b'0'..=b'7', ..] => (1, number(&rest[1..], 8, 3)),
                [b'\\', b'x', digits @ ..] => (2, number(digits, 16, usize::MAX)),
                [b'\\', letter, ..] => {
                    let known = b"btnfr".iter().position(|known| known == letter);
                    (1, (known.map_or(*letter, |index| b"\x08\t\n\x0c\r"[index]), 1))
                }
                [plain, ..] => (0, (*plain, 1)),
            };
            bytes.push(byte);
            rest = &rest[skipped + length..];
        }
    }
}

impl Syntax for Octal {
    fn write(&self, out: &mut dyn Writer) {
        let spell = |&byte: &u8| match byte {
            b'"' | b'\\' => format!("\\{}", char::from(byte)),
            b'\n' => "\\n".into(),
            b' '..=b'~' => char::from(byte).into(),
            _ => format!("\\{byte:03o}"),
        };
        out.word(format_args!("\"{}\"", self.0.0.iter().map(spell).collect::<String>()));
    }

    fn read(input: &mut dyn Reader) -> Read<Octal> {
        let mut bytes = Vec::new();
        input.word("a string in quotes", &mut |text| {
            let length;
            (bytes, length) = Octal::unquote(text)?;
            Some(length)
        })?;
        Ok(Octal(Bytes(bytes.into())))
    }

    fn describe(_: &mut Grammar) -> String {
        "QuotedString".into()
    }
}
