//! Cuts a section into the rows that a reader wants to see: a mark, an instruction, some data.

use std::ops::Range;

use super::decode::{Decoded, Decoder};
use super::forms::{Mark, Relocation, Section, SectionKind};

/// The most bytes in a row of data.
const DATA_ROW: usize = 12;

pub enum Row<'a> {
    Mark(Mark),
    /// With the relocations that start in them.
    Code(&'a [u8], &'a [Relocation], Decoded),
    Data(&'a [u8], &'a [Relocation]),
    Zeros(u32),
}

/// Each row, with its offset. The section need not verify.
pub fn rows(section: &Section) -> Vec<(u32, Row<'_>)> {
    let decoder = Decoder::of(section);
    let mut rows = Vec::new();
    let mut offset = 0;
    let marks = section.marks.iter().map(|&(end, mark)| (end.min(section.size()), Some(mark)));
    for (end, mark) in marks.chain([(section.size(), None)]) {
        while offset < end {
            let (length, row) = first_row(section, offset..end, &decoder);
            rows.push((offset, row));
            offset += length;
        }
        if let Some(mark) = mark {
            rows.push((offset, Row::Mark(mark)));
        }
    }
    rows
}

/// The row that the range starts with, and its length.
fn first_row<'a>(section: &'a Section, range: Range<u32>, decoder: &Decoder) -> (u32, Row<'a>) {
    let Some(bytes) = section.bytes.get(range.start as usize..range.end as usize) else {
        return (range.end - range.start, Row::Zeros(range.end - range.start));
    };
    let relocations = |length: usize| {
        let before = |offset| section.relocations.partition_point(|hole| hole.offset < offset);
        let inside = before(range.start)..before(range.start + length as u32);
        section.relocations.get(inside).unwrap_or_default()
    };
    if section.kind == SectionKind::Text {
        let (length, decoded) = decoder.first(bytes, range.start, relocations);
        return (length as u32, Row::Code(&bytes[..length], relocations(length), decoded));
    }
    let zeros = bytes.iter().take_while(|&&byte| byte == 0).count();
    if zeros >= DATA_ROW.min(bytes.len()) && relocations(zeros).is_empty() {
        return (zeros as u32, Row::Zeros(zeros as u32));
    }
    let length = bytes.len().min(DATA_ROW);
    (length as u32, Row::Data(&bytes[..length], relocations(length)))
}
