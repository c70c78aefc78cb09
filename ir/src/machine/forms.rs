//! Sections of bytes, the marks on them, and the holes in them.

use crate::assembly::Symbol;
use crate::framework::syntax::Syntax;
use crate::x86::Real;

/// The unit in which the system maps memory, and grants access to it.
pub const PAGE_SIZE: u32 = 4096;

/// The sections `text`, `data` and `bss`, in that order.
#[derive(Clone, Debug, Syntax)]
#[syntax("{sections:paragraphs}")]
pub struct Object {
    pub sections: Vec<Section>,
}

/// The same sections, each with a place in memory. The only holes left unfilled name the runtime.
#[derive(Clone, Debug, Syntax)]
#[syntax("{segments:paragraphs}")]
pub struct Executable {
    pub segments: Vec<Segment>,
}

#[derive(Clone, Debug)]
pub struct Segment {
    pub address: Address,
    pub access: Access,
    pub section: Section,
}

/// All of a program lies in the lowest two gigabytes, so that 32 bits reach from anywhere to
/// anywhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address(pub u32);

/// What a program may do with a segment. There is no way to ask for both writing and executing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
#[non_exhaustive]
pub enum Access {
    ReadExecute,
    ReadWrite,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Section {
    pub kind: SectionKind,
    pub bytes: Vec<u8>,
    /// The size of `bss`, which has no bytes.
    pub zeros: u32,
    /// Each with its offset in the section, in that order.
    pub marks: Vec<(u32, Mark)>,
    /// In the order of their offsets.
    pub relocations: Vec<Relocation>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Syntax)]
#[non_exhaustive]
pub enum SectionKind {
    Text,
    Data,
    /// Data that starts as zeros, and so takes no room in the file.
    Bss,
}

/// Something that is known about a place in a section.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
#[non_exhaustive]
pub enum Mark {
    #[syntax("{name}:")]
    Label(Symbol),
    /// A label at which a function starts. It goes on until the next one.
    #[syntax("\nfunction {name}:")]
    Function(Symbol),
    /// The code from here on comes from this source line.
    #[syntax("    line {source_line}")]
    Line(u32),
    /// From here on the function's frame, with its return address, takes this many bytes.
    #[syntax("    frame {size}")]
    Frame(u32),
    /// From here on the caller's value of the register is at this offset from the top of the frame.
    #[syntax("    saved {register} at {offset}")]
    Saved { register: Real, offset: i32 },
}

/// A hole of four bytes, for a number that depends on where a symbol ends up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
#[syntax("{kind} at {offset} ({symbol}, {addend})")]
pub struct Relocation {
    pub kind: RelocationKind,
    /// From the start of the section; in a snapshot, from the start of the row.
    pub offset: u32,
    pub symbol: Symbol,
    pub addend: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Syntax)]
pub enum RelocationKind {
    /// The symbol's address, plus the addend, minus the hole's own address.
    Relative,
    /// The symbol's address, plus the addend.
    Absolute,
}

impl Section {
    pub fn new(kind: SectionKind) -> Section {
        Section { kind, bytes: Vec::new(), zeros: 0, marks: Vec::new(), relocations: Vec::new() }
    }

    /// The bytes that it takes in memory.
    #[inline]
    pub fn size(&self) -> u32 {
        self.bytes.len() as u32 + self.zeros
    }

    /// Marks the place where it ends so far.
    #[inline]
    pub fn mark(&mut self, mark: Mark) {
        self.marks.push((self.size(), mark));
    }

    pub fn add_zeros(&mut self, count: u32) {
        match self.kind {
            SectionKind::Bss => self.zeros += count,
            _ => self.bytes.resize(self.bytes.len() + count as usize, 0),
        }
    }

    /// The symbols that it defines, with their offsets.
    pub fn symbols(&self) -> impl Iterator<Item = (Symbol, u32)> {
        self.marks.iter().filter_map(|&(offset, mark)| Some((mark.symbol()?, offset)))
    }
}

impl Mark {
    pub fn symbol(self) -> Option<Symbol> {
        match self {
            Mark::Label(symbol) | Mark::Function(symbol) => Some(symbol),
            Mark::Line(_) | Mark::Frame(_) | Mark::Saved { .. } => None,
        }
    }
}
