//! Everything about a virtual register that the scan needs: where it is live, and each use of it.

use std::cell::OnceCell;

use dana_ir::x86::*;
use dana_ir::{Temp, TempMap};

use super::fixed::Claims;
use crate::groups::Groups;

/// A lifetime goes by its index among these, which are in the order in which they start.
pub struct Lifetimes {
    pub intervals: Vec<Interval>,
    indices: TempMap<u32>,
    uses: Groups<Use>,
    /// The weight of the first so many of all uses, so that the weight of any run is one subtraction.
    /// Only a function that runs out of registers needs them.
    running_weights: OnceCell<Vec<u64>>,
}

/// A read at an even position, or a write at an odd one.
#[derive(Clone, Copy)]
pub struct Use {
    pub position: u32,
    /// False if the instruction could work on the value in memory instead.
    pub needs_register: bool,
    /// The other end, if this is a `mov`: sharing its register would make the `mov` vanish.
    pub partner: Option<Reg<Live>>,
    pub weight: u32,
}

/// A part of a lifetime, with one home.
#[derive(Clone, Copy)]
pub struct Piece {
    /// An index into [`Lifetimes::intervals`].
    pub lifetime: usize,
    /// It has whatever ranges of the lifetime fall in here.
    pub window: Range,
    /// Its register, or none if it is in memory.
    pub home: Option<Real>,
}

/// We guess that a loop runs eight times.
pub fn weight_of(block: &Block<Live>) -> u32 {
    8u32.pow(block.loop_depth.get().map_or(0, |&depth| depth.min(8)))
}

/// Also adds to the claims, while each block is in the cache.
pub fn gather(
    function: &Function<Live>,
    intervals: Vec<Interval>,
    claims: &mut Claims,
) -> Lifetimes {
    let mut indices = function.temps.map(0);
    intervals.iter().zip(0..).for_each(|(interval, index)| indices[interval.register.temp] = index);

    let mut uses =
        Vec::with_capacity(function.blocks.last().map_or(0, |last| last.span().to as usize));
    for block in &function.blocks {
        claims.add(block);
        let weight = weight_of(block);
        block
            .code
            .iter()
            .for_each(|inst| each_use(inst, weight, |temp, it| uses.push((indices[temp], it))));
    }
    let uses = Groups::new(intervals.len(), uses.iter().map(|&(index, it)| (index as usize, it)));
    Lifetimes { intervals, indices, uses, running_weights: OnceCell::new() }
}

/// The instruction's reads of virtual registers, and then its write.
fn each_use(inst: &Inst<Live>, weight: u32, mut each: impl FnMut(Temp, Use)) {
    let (flexible, mut write) = (may_be_in_memory(&inst.op), None);
    let (dest, source) = match inst.op {
        Op::Move { dest: Operand::Reg(dest), source: Operand::Reg(source) } => {
            (Some(dest), Some(source))
        }
        _ => (None, None),
    };
    inst.op.each_register(|register, role| {
        let Reg::Virtual(_, Virtual { temp, .. }) = register else { return };
        let read = Use {
            position: inst.at(),
            needs_register: flexible != Some(register),
            partner: dest,
            weight,
        };
        if role.reads() {
            each(temp, read);
        }
        if role.writes() {
            write = Some((temp, Use { position: read.position + 1, partner: source, ..read }));
        }
    });
    if let Some((temp, write)) = write {
        each(temp, write);
    }
}

/// x86 allows one operand in memory. This picks the one that may be, if the instruction has such a one.
fn may_be_in_memory(op: &Op<Live>) -> Option<Reg<Live>> {
    use Operand::{Imm, Reg as In};
    match *op {
        Op::Move { dest: In(dest), source: In(Reg::Real(_)) } => Some(dest),
        Op::Binary { op: BinaryOp::Cmp, dest: In(dest), source: Imm(_), .. } => Some(dest),
        Op::Binary { op: BinaryOp::Test | BinaryOp::Movq, .. } => None,
        Op::Move { dest: In(dest), source: In(source) }
        | Op::Binary { dest: In(dest), source: In(source), .. }
        | Op::Cmov { dest, source: In(source), .. } => (dest != source).then_some(source),
        Op::Unary { op: UnaryOp::Div | UnaryOp::Idiv, operand: In(divisor), .. } => Some(divisor),
        _ => None,
    }
}

impl Lifetimes {
    pub fn index_of(&self, temp: Temp) -> usize {
        self.indices[temp] as usize
    }

    pub fn ranges(&self, piece: &Piece) -> &[Range] {
        &self.intervals[piece.lifetime].ranges
    }

    pub fn uses(&self, lifetime: usize) -> &[Use] {
        &self.uses[lifetime]
    }

    /// The uses of the piece's lifetime between two positions.
    pub fn uses_in(&self, piece: &Piece, from: u32, to: u32) -> &[Use] {
        &self.uses.all()[self.find_uses(piece, from, to)]
    }

    pub fn weight_in(&self, piece: &Piece, from: u32, to: u32) -> f64 {
        let running_weights = self.running_weights.get_or_init(|| {
            let totals = self.uses.all().iter().scan(0, |total, it| {
                *total += u64::from(it.weight);
                Some(*total)
            });
            std::iter::once(0).chain(totals).collect()
        });
        let uses = self.find_uses(piece, from, to);
        (running_weights[uses.end] - running_weights[uses.start]) as f64
    }

    fn find_uses(&self, piece: &Piece, from: u32, to: u32) -> std::ops::Range<usize> {
        let (place, uses) = (self.uses.place_of(piece.lifetime), self.uses(piece.lifetime));
        if uses
            .first()
            .zip(uses.last())
            .is_none_or(|(first, last)| from <= first.position && last.position < to)
        {
            return place;
        }
        let before = |position| place.start + uses.partition_point(|it| it.position < position);
        before(from)..before(to.max(from))
    }
}

impl Use {
    pub fn is_write(&self) -> bool {
        self.position % 2 == 1
    }
}
