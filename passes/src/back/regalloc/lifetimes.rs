//! Everything about a virtual register that the scan needs: where it is live, and each use of it.

use std::ops::Index;

use dana_ir::x86::*;
use dana_ir::{Temp, TempMap};
use smallvec::SmallVec;

/// In the order in which they start.
pub struct Lifetimes {
    pub all: Vec<Lifetime>,
    indices: TempMap<u32>,
}

pub struct Lifetime {
    pub register: Virtual,
    pub ranges: SmallVec<[Range; 2]>,
    pub uses: SmallVec<[Use; 4]>,
}

/// A read at an even position, or a write at an odd one.
#[derive(Clone, Copy)]
pub struct Use {
    pub position: u32,
    /// False if the instruction could work on the value in memory instead.
    pub needs_register: bool,
    /// The other end, if this is a `mov`: sharing its register would make the `mov` vanish.
    pub partner: Option<Reg<Live>>,
    pub weight: f32,
    /// The weights of this use and all before it, so that the weight of any run is one subtraction.
    running_weight: f64,
}

/// A part of a lifetime, with one home.
#[derive(Clone, Copy)]
pub struct Piece {
    /// An index into [`Lifetimes::all`].
    pub lifetime: usize,
    /// It has whatever ranges of the lifetime fall in here.
    pub window: Range,
    /// Its register, or none if it is in memory.
    pub home: Option<Real>,
}

/// We guess that a loop runs eight times.
pub fn weight_of(block: &Block<Live>) -> f32 {
    8f32.powi(block.loop_depth.get().map_or(0, |&depth| depth.min(8)) as i32)
}

pub fn gather(function: &mut Function<Live>) -> Lifetimes {
    let intervals = function.intervals.take().unwrap_or_default();
    let all: Vec<_> = intervals
        .into_iter()
        .map(|it| Lifetime { register: it.register, ranges: it.ranges, uses: SmallVec::new() })
        .collect();
    let mut indices = function.temps.map(0);
    all.iter().zip(0..).for_each(|(lifetime, index)| indices[lifetime.register.temp] = index);
    let mut lifetimes = Lifetimes { all, indices };
    for block in &function.blocks {
        let weight = weight_of(block);
        block.code.iter().for_each(|inst| lifetimes.record(inst, weight));
    }
    lifetimes
}

impl Lifetimes {
    pub fn index_of(&self, temp: Temp) -> usize {
        self.indices[temp] as usize
    }

    fn record(&mut self, inst: &Inst<Live>, weight: f32) {
        let flexible = may_be_in_memory(&inst.op);
        for is_write in [false, true] {
            inst.op.each_register(|register, role| {
                let Reg::Virtual(_, Virtual { temp, .. }) = register else { return };
                if if is_write { role.writes() } else { role.reads() } {
                    let partner = match inst.op {
                        Op::Move { dest: Operand::Reg(dest), source: Operand::Reg(source) } => {
                            Some(if is_write { source } else { dest })
                        }
                        _ => None,
                    };
                    let index = self.index_of(temp);
                    let uses = &mut self.all[index].uses;
                    let running_weight =
                        uses.last().map_or(0.0, |last| last.running_weight) + f64::from(weight);
                    let position = inst.at() + u32::from(is_write);
                    uses.push(Use {
                        position,
                        needs_register: flexible != Some(register),
                        partner,
                        weight,
                        running_weight,
                    });
                }
            });
        }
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

impl Index<&Piece> for Lifetimes {
    type Output = Lifetime;

    fn index(&self, piece: &Piece) -> &Lifetime {
        &self.all[piece.lifetime]
    }
}

impl Lifetime {
    pub fn uses_in(&self, from: u32, to: u32) -> &[Use] {
        let later = &self.uses[self.uses.partition_point(|it| it.position < from)..];
        &later[..later.partition_point(|it| it.position < to)]
    }

    pub fn weight_in(&self, from: u32, to: u32) -> f64 {
        let uses = self.uses_in(from, to);
        uses.first()
            .zip(uses.last())
            .map_or(0.0, |(first, last)| last.running_weight - first.running_weight + f64::from(first.weight))
    }
}

impl Use {
    pub fn is_write(&self) -> bool {
        self.position % 2 == 1
    }
}
