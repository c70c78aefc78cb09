//! The text of sections and segments. Comments are worked out afresh whenever it is written.

use std::fmt;

use super::forms::{self, Access, Address, Mark, Relocation, SectionKind};
use super::rows::{self, rows};
use crate::framework::syntax::{self, Grammar, Miss, Read, Reader, Syntax, Writer};

/// No section can be larger, so the reader need not make room for one.
const LARGEST_SECTION: u64 = 3 << 29;

#[derive(Syntax)]
#[syntax("segment at {address}, {access}\n{section}")]
struct Segment {
    address: Address,
    access: Access,
    section: Section,
}

#[derive(Syntax)]
#[syntax("section {kind}{rows:lines}")]
struct Section {
    kind: SectionKind,
    rows: Vec<Row>,
}

#[derive(Syntax)]
enum Row {
    #[syntax("{mark}")]
    Mark(Mark),
    #[syntax("    zeros {count}\t{comment?# _}")]
    Zeros { count: u32, comment: Option<Comment> },
    #[syntax("    {bytes}\t{comment?# _}{relocations?\n      with _}")]
    Bytes { bytes: Hex, comment: Option<Comment>, relocations: Vec<Relocation> },
}

impl Section {
    /// With an address, each comment starts with that of its row.
    fn of(section: &forms::Section, address: Option<Address>) -> Section {
        let row = |(offset, row): (u32, rows::Row)| {
            let comment = |text: String| {
                let address =
                    address.map(|Address(start)| format!("{:x}  ", start.wrapping_add(offset)));
                let text = address.unwrap_or_default() + &text;
                match text.trim() {
                    "" => None,
                    trimmed => Some(Comment(trimmed.into())),
                }
            };
            let (bytes, relocations, text) = match row {
                rows::Row::Mark(mark) => return Row::Mark(mark),
                rows::Row::Zeros(count) => {
                    return Row::Zeros { count, comment: comment(String::new()) };
                }
                rows::Row::Data(bytes, holes) => (bytes, holes, syntax::quote(bytes)),
                rows::Row::Code(bytes, holes, Ok(Some(code))) => {
                    (bytes, holes, syntax::to_text(&code))
                }
                rows::Row::Code(bytes, holes, Ok(None)) => (bytes, holes, "nop".into()),
                rows::Row::Code(bytes, holes, Err(why)) => (bytes, holes, why.message),
            };
            let within_row = |&hole: &Relocation| Relocation {
                offset: hole.offset.wrapping_sub(offset),
                ..hole
            };
            let relocations = relocations.iter().map(within_row);
            Row::Bytes {
                bytes: Hex(bytes.into()),
                comment: comment(text),
                relocations: relocations.collect(),
            }
        };
        Section { kind: section.kind, rows: rows(section).into_iter().map(row).collect() }
    }

    fn join(self) -> Result<forms::Section, &'static str> {
        let mut section = forms::Section::new(self.kind);
        for row in self.rows {
            match row {
                Row::Mark(mark) => section.mark(mark),
                Row::Zeros { count, .. }
                    if u64::from(section.size()) + u64::from(count) > LARGEST_SECTION =>
                {
                    return Err("the section that ends here is too large");
                }
                Row::Zeros { count, .. } => section.add_zeros(count),
                Row::Bytes { .. } if self.kind == SectionKind::Bss => {
                    return Err("`bss` has only rows of `zeros`; bytes belong in `data`");
                }
                Row::Bytes { bytes, relocations, .. } => {
                    let start = section.size();
                    for hole in relocations {
                        let offset = hole.offset.saturating_add(start);
                        section.relocations.push(Relocation { offset, ..hole });
                    }
                    section.bytes.extend(bytes.0);
                }
            }
        }
        Ok(section)
    }
}

impl Syntax for forms::Section {
    fn write(&self, out: &mut dyn Writer) {
        Section::of(self, None).write(out);
    }

    fn read(input: &mut dyn Reader) -> Read<Self> {
        Section::read(input)?.join().map_err(|why| input.refuse(input.last_loc(), why.into()))
    }

    fn describe(grammar: &mut Grammar) -> String {
        Section::describe(grammar)
    }
}

impl Syntax for forms::Segment {
    fn write(&self, out: &mut dyn Writer) {
        let section = Section::of(&self.section, Some(self.address));
        Segment { address: self.address, access: self.access, section }.write(out);
    }

    fn read(input: &mut dyn Reader) -> Read<Self> {
        let Segment { address, access, section } = Segment::read(input)?;
        let section = section.join().map_err(|why| input.refuse(input.last_loc(), why.into()))?;
        Ok(forms::Segment { address, access, section })
    }

    fn describe(grammar: &mut Grammar) -> String {
        Segment::describe(grammar)
    }
}

/// One or more bytes, as in `48 89 c3`.
pub(super) struct Hex(pub Vec<u8>);

impl fmt::Display for Hex {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let gaps = std::iter::once("").chain(std::iter::repeat(" "));
        gaps.zip(&self.0).try_for_each(|(gap, byte)| write!(f, "{gap}{byte:02x}"))
    }
}

impl Syntax for Hex {
    fn write(&self, out: &mut dyn Writer) {
        out.word(format_args!("{self}"));
    }

    fn read(input: &mut dyn Reader) -> Read<Hex> {
        let mut bytes = Vec::new();
        input.word("bytes in hexadecimal", &mut |text| {
            let mut rest = text;
            while hex_digits(rest) == 2 {
                bytes.push(u8::from_str_radix(&rest[..2], 16).ok()?);
                rest = rest[2..].trim_start_matches(' ');
            }
            Some(text.len() - rest.len()).filter(|&length| length > 0)
        })?;
        Ok(Hex(bytes))
    }

    fn describe(_: &mut Grammar) -> String {
        "HexBytes".into()
    }
}

fn hex_digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_hexdigit).count()
}

impl Syntax for Address {
    fn write(&self, out: &mut dyn Writer) {
        out.word(format_args!("{:#x}", self.0));
    }

    fn read(input: &mut dyn Reader) -> Read<Address> {
        let scan = |text: &str| {
            Some(hex_digits(text.strip_prefix("0x")?)).filter(|digits| (1..=8).contains(digits))
        };
        let word = input.word("an address such as 0x401000", &mut |text| Some(2 + scan(text)?))?;
        u32::from_str_radix(&word[2..], 16).map(Address).map_err(|_| Miss)
    }

    fn describe(_: &mut Grammar) -> String {
        "HexAddress".into()
    }
}

/// Only for people. The reader of text skips it like any comment, and in JSON it is ignored.
struct Comment(String);

impl Syntax for Comment {
    fn write(&self, out: &mut dyn Writer) {
        out.word(format_args!("{}", self.0));
    }

    fn read(input: &mut dyn Reader) -> Read<Comment> {
        input.word("a comment", &mut |text| Some(text.len())).map(|text| Comment(text.into()))
    }

    fn describe(_: &mut Grammar) -> String {
        "AnyText".into()
    }
}
