//! A function's code as a list of pieces, until it is known where each goes.
//!
//! This is the classic assembler of two passes. The first adds up sizes to find the offset of every
//! label, and the second writes the bytes.

use dana_ir::assembly::Symbol;
use dana_ir::machine::{Mark, Section};
use dana_ir::x86::{Condition, Size};

use super::form::{Form, opcode};

pub enum Piece {
    Instruction {
        form: Form,
        size: u32,
    },
    Jump(Jump),
    /// A label, say. It takes no room.
    Mark(Mark),
    /// Up to a multiple of this many bytes.
    Padding(u32),
}

pub struct Jump {
    pub condition: Option<Condition>,
    pub label: Symbol,
    /// The index of the label's piece, once that is found. A label in another function has none.
    pub target: Option<usize>,
    pub is_long: bool,
}

/// Where each piece starts, from the start of the function, and last where the function ends.
pub fn offsets(pieces: &[Piece]) -> Vec<u32> {
    let mut offsets = Vec::with_capacity(pieces.len() + 1);
    let mut offset: u32 = 0;
    for piece in pieces {
        offsets.push(offset);
        offset = match piece {
            Piece::Instruction { size, .. } => offset + size,
            Piece::Jump(jump) => offset + jump.size(),
            Piece::Mark(_) => offset,
            Piece::Padding(multiple) => offset.next_multiple_of(*multiple),
        };
    }
    offsets.push(offset);
    offsets
}

/// Adds the function to the end of the section.
pub fn write(pieces: &[Piece], offsets: &[u32], text: &mut Section) {
    // The offsets count from the function's start, so that must be as aligned as anything in it.
    let alignment = pieces.iter().map(Piece::alignment).max().unwrap_or(1);
    pad(text, alignment);
    for (index, piece) in pieces.iter().enumerate() {
        match piece {
            Piece::Instruction { form, .. } => form.write(text),
            Piece::Jump(jump) => jump.form(jump.distance(index, offsets)).write(text),
            Piece::Mark(mark) => text.mark(*mark),
            Piece::Padding(multiple) => pad(text, *multiple),
        }
    }
}

impl Piece {
    fn alignment(&self) -> u32 {
        if let Piece::Padding(multiple) = self { *multiple } else { 1 }
    }
}

impl Jump {
    fn size(&self) -> u32 {
        match self.condition {
            _ if !self.is_long => 2,
            None => 5,
            Some(_) => 6,
        }
    }

    /// From the end of this jump, which is the piece with that index, to its label.
    pub fn distance(&self, index: usize, offsets: &[u32]) -> Option<i64> {
        Some(i64::from(offsets[self.target?]) - i64::from(offsets[index + 1]))
    }

    /// Without a distance, it leaves a hole for the linker.
    fn form(&self, distance: Option<i64>) -> Form {
        let (short, long) = match self.condition {
            None => (0xeb, 0xe9),
            Some(condition) => (0x70 + condition as u16, 0x0f80 + condition as u16),
        };
        match distance {
            Some(distance) if self.is_long => opcode(long).constant(distance, Size::Dword),
            Some(distance) => opcode(short).constant(distance, Size::Byte),
            None => opcode(long).distance_to(self.label),
        }
    }
}

/// Adds bytes that do nothing, up to a multiple of that many, in as few instructions as it can.
fn pad(text: &mut Section, multiple: u32) {
    const NOPS: [&[u8]; 8] = [
        &[0x90],
        &[0x66, 0x90],
        &[0x0f, 0x1f, 0],
        &[0x0f, 0x1f, 0x40, 0],
        &[0x0f, 0x1f, 0x44, 0, 0],
        &[0x66, 0x0f, 0x1f, 0x44, 0, 0],
        &[0x0f, 0x1f, 0x80, 0, 0, 0, 0],
        &[0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0],
    ];
    let end = text.size().next_multiple_of(multiple);
    while text.size() < end {
        let length = NOPS.len().min((end - text.size()) as usize);
        text.bytes.extend(NOPS[length - 1]);
    }
}
