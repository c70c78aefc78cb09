//! Gives each jump the shortest form that reaches its label.
//!
//! A short jump takes two bytes and reaches 127 forwards or 128 back; a long one takes five or six.
//! Making one jump long can push the label of another out of reach. So every jump starts short, and
//! those that do not reach grow, until all do. Jumps only ever grow, so this comes to an end.

use dana_ir::assembly::Symbol;
use dana_ir::machine::{Relocation, Section, SectionKind};
use dana_ir::x86::{Condition, Size};
use rustc_hash::FxHashMap;

use super::form::opcode;

/// Real code settles in a few rounds. Code made so that each round grows just one jump would take
/// quadratic time, so after this many we give up and make them all long.
const MOST_ROUNDS: usize = 32;

/// Something whose size depends on where things end up.
#[derive(Clone, Copy)]
pub enum Gap {
    Jump(Option<Condition>, Symbol),
    /// Up to a multiple of this many bytes.
    Padding(u32),
}

/// A function's code with its gaps closed up.
pub struct Draft {
    pub code: Section,
    gaps: Vec<Pending>,
}

struct Pending {
    gap: Gap,
    /// Where it goes in the draft, and how many of the marks come before it.
    offset: u32,
    marks_before: u32,
    /// A jump's label, unless that is in another function.
    target: Option<Place>,
    is_long: bool,
}

#[derive(Clone, Copy)]
struct Place {
    offset: u32,
    gaps_before: u32,
}

impl Draft {
    pub fn for_lines(count: usize) -> Draft {
        let mut code = Section::new(SectionKind::Text);
        code.bytes.reserve(4 * count);
        code.marks.reserve(count / 2);
        Draft { code, gaps: Vec::with_capacity(count / 4) }
    }

    pub fn leave(&mut self, gap: Gap) {
        let (offset, marks_before) = (self.code.size(), self.code.marks.len() as u32);
        self.gaps.push(Pending { gap, offset, marks_before, target: None, is_long: false });
    }

    /// Moves the code, with its gaps filled, to the end of the section. The draft is then empty again.
    pub fn finish(&mut self, text: &mut Section) {
        self.find_targets();
        let mut growth = self.growth();
        for round in 0.. {
            if !self.lengthen(&growth, round == MOST_ROUNDS) {
                break;
            }
            growth = self.growth();
        }
        let alignments = self
            .gaps
            .iter()
            .map(|it| if let Gap::Padding(multiple) = it.gap { multiple } else { 1 });
        let padding = text.size().next_multiple_of(alignments.max().unwrap_or(1)) - text.size();
        pad(&mut text.bytes, padding);
        self.fill(&growth, text);
    }

    fn find_targets(&mut self) {
        let mut labels = FxHashMap::with_capacity_and_hasher(self.gaps.len(), Default::default());
        let mut gaps_before = 0;
        for (index, &(offset, mark)) in self.code.marks.iter().enumerate() {
            gaps_before += self.gaps[gaps_before..]
                .iter()
                .take_while(|it| it.marks_before <= index as u32)
                .count();
            if let Some(symbol) = mark.symbol() {
                labels.insert(symbol, Place { offset, gaps_before: gaps_before as u32 });
            }
        }
        for pending in &mut self.gaps {
            if let Gap::Jump(_, label) = pending.gap {
                pending.target = labels.get(&label).copied();
                pending.is_long = pending.target.is_none();
            }
        }
    }

    /// How many bytes the first so many gaps take, for each number of them.
    fn growth(&self) -> Vec<u32> {
        let totals = self.gaps.iter().scan(0, |total: &mut u32, pending| {
            *total += match pending.gap {
                Gap::Padding(multiple) => (pending.offset + *total).wrapping_neg() % multiple,
                Gap::Jump(..) if !pending.is_long => 2,
                Gap::Jump(None, _) => 5,
                Gap::Jump(Some(_), _) => 6,
            };
            Some(*total)
        });
        std::iter::once(0).chain(totals).collect()
    }

    /// Makes the jumps long that do not reach, or all of them, and tells whether there were any.
    fn lengthen(&mut self, growth: &[u32], takes_all: bool) -> bool {
        let mut has_changed = false;
        for (index, pending) in
            self.gaps.iter_mut().enumerate().filter(|(_, pending)| !pending.is_long)
        {
            if pending
                .distance(index, growth)
                .is_some_and(|it| takes_all || i8::try_from(it).is_err())
            {
                (pending.is_long, has_changed) = (true, true);
            }
        }
        has_changed
    }

    fn fill(&mut self, growth: &[u32], text: &mut Section) {
        let (Draft { code, gaps }, start) = (self, text.size());
        text.bytes.reserve(code.bytes.len() + growth[gaps.len()] as usize);
        let mut holes = code.relocations.drain(..).peekable();
        let (mut copied, mut marks_moved) = (0, 0);
        for (index, shift) in growth.iter().map(|grown| start + grown).enumerate() {
            let pending = gaps.get(index);
            let (end, marks_end) = pending
                .map_or((code.bytes.len(), code.marks.len()), |pending| {
                    (pending.offset as usize, pending.marks_before as usize)
                });
            text.bytes.extend_from_slice(&code.bytes[copied..end]);
            code.marks[marks_moved..marks_end].iter_mut().for_each(|(offset, _)| *offset += shift);
            while let Some(hole) = holes.next_if(|hole| (hole.offset as usize) < end) {
                text.relocations.push(Relocation { offset: hole.offset + shift, ..hole });
            }
            (copied, marks_moved) = (end, marks_end);
            if let Some(pending) = pending {
                pending.write(index, growth, text);
            }
        }
        text.marks.append(&mut code.marks);
        code.bytes.clear();
        gaps.clear();
    }
}

impl Pending {
    /// From the end of the jump with that index to its label.
    fn distance(&self, index: usize, growth: &[u32]) -> Option<i64> {
        let target = self.target.map(|place| place.offset + growth[place.gaps_before as usize])?;
        Some(i64::from(target) - i64::from(self.offset + growth[index + 1]))
    }

    fn write(&self, index: usize, growth: &[u32], code: &mut Section) {
        let Gap::Jump(condition, label) = self.gap else {
            return pad(&mut code.bytes, growth[index + 1] - growth[index]);
        };
        let (short, long) =
            condition.map_or((0xeb, 0xe9), |it| (0x70 + it as u16, 0x0f80 + it as u16));
        let form = match self.distance(index, growth) {
            Some(distance) if self.is_long => opcode(long).constant(distance, Size::Dword),
            Some(distance) => opcode(short).constant(distance, Size::Byte),
            None => opcode(long).distance_to(label),
        };
        form.write(code);
    }
}

/// Adds that many bytes that do nothing, in as few instructions as it can.
fn pad(bytes: &mut Vec<u8>, mut count: u32) {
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
    while count > 0 {
        let nop = NOPS[NOPS.len().min(count as usize) - 1];
        bytes.extend(nop);
        count -= nop.len() as u32;
    }
}
