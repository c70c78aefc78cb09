//! Real registers and spill slots, and what each instruction does to them.
//!
//! Each such *place* is numbered as a temporary, so that the usual sets and liveness serve.

use dana_ir::stage::Has;
use dana_ir::syntax::Word;
use dana_ir::x86::*;
use dana_ir::{IndexSet, Name, Temp, Temps};
use dana_runtime::Scalar;
use smallvec::SmallVec;

use crate::analysis::liveness::Access;

/// The registers come first, and then the function's spill slots.
pub struct Places {
    slots: IndexSet<Spill>,
}

/// What one instruction does. The registers that it reads without naming them are left out, since
/// none of those outlasts a call.
pub struct Effect {
    pub reads: SmallVec<[Temp; 2]>,
    pub write: Option<Temp>,
    pub result: Origin,
    pub clobbers: RegSet,
}

/// Whether what an instruction writes may be an address.
pub enum Origin {
    Number,
    /// Only if something that it reads is one.
    Operands,
    Unknown,
}

impl Places {
    pub fn of(blocks: &[Block<Allocated>]) -> Places {
        let mut slots = IndexSet::default();
        for inst in blocks.iter().flat_map(|block| &block.code) {
            inst.op.each_operand(|operand, _| {
                if let Operand::Spill(_, slot) = operand {
                    slots.insert(slot);
                }
            });
        }
        Places { slots }
    }

    pub fn as_temps(&self) -> Temps {
        let mut temps = Temps::default();
        let name = Name::new("place");
        for _ in 0..Real::COUNT + self.slots.len() {
            temps.fresh(name);
        }
        temps
    }

    pub fn register(register: Real) -> Temp {
        Temp::from_index(register as usize)
    }

    pub fn slots(&self) -> impl Iterator<Item = Temp> {
        (Real::COUNT..Real::COUNT + self.slots.len()).map(Temp::from_index)
    }

    pub fn outlasts_calls(place: Temp) -> bool {
        Real::ALL.get(place.index()).is_none_or(|&real| RegSet::CALLEE_SAVED.contains(real))
    }

    pub fn operand(&self, place: Temp) -> Operand<Allocated> {
        match Real::ALL.get(place.index()) {
            Some(&register) => register.into(),
            None => Operand::Spill(Has, self.slots[place.index() - Real::COUNT]),
        }
    }

    pub fn effect_of(&self, op: &Op<Allocated>) -> Effect {
        let mut reads = SmallVec::new();
        let mut write = None;
        let mut note = |place: Temp, role: Role| {
            if role.reads() {
                reads.push(place);
            }
            if role.writes() {
                write = Some(place);
            }
        };
        op.each_register(|Reg::Real(register), role| note(Places::register(register), role));
        op.each_operand(|operand, role| {
            if let Operand::Spill(_, slot) = operand {
                let number = self.slots.get_index_of(&slot).expect("every slot has been seen");
                note(Temp::from_index(Real::COUNT + number), role);
            }
        });
        if let Op::Call { result, .. } = *op {
            write = result.map(Places::register);
        }
        Effect { reads, write, result: origin(op), clobbers: op.implicit_writes() }
    }
}

impl Effect {
    pub fn accesses(&self) -> impl DoubleEndedIterator<Item = Access> {
        self.reads.iter().copied().map(Access::Read).chain(self.write.map(Access::Write))
    }
}

fn origin(op: &Op<Allocated>) -> Origin {
    use BinaryOp::{Add, And, Lea, Mov, Or, Sub};
    use Size::Qword;
    match *op {
        Op::Call { callee: Callee::Library(routine), .. }
            if routine.result() != Some(Scalar::Address) =>
        {
            Origin::Number
        }
        Op::Call { result: Some(Real::Rax), .. } => Origin::Unknown,
        Op::Binary { op: Mov, size: Qword, source: Operand::Memory(_), .. } => Origin::Unknown,
        Op::Binary { op: Mov | Lea | Add | Sub | And | Or, size: Qword, .. } => Origin::Operands,
        Op::Move { .. } | Op::Cmov { size: Qword, .. } => Origin::Operands,
        _ => Origin::Number,
    }
}
