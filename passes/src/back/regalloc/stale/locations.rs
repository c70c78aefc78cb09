//! Real registers and spill slots: what each instruction does to them, and where they die.

use std::collections::BTreeSet;

use dana_ir::IndexSet;
use dana_ir::stage::Has;
use dana_ir::x86::*;
use dana_runtime::Scalar;
use smallvec::SmallVec;

use crate::back::liveness::Flow;

#[derive(Clone, Copy, PartialEq)]
pub enum Location {
    Register(Real),
    /// By its number in [`Spills`].
    Slot(u32),
}

impl Location {
    pub fn outlasts_calls(self) -> bool {
        match self {
            Location::Register(register) => RegSet::CALLEE_SAVED.contains(register),
            Location::Slot(_) => true,
        }
    }
}

/// Numbers a function's spill slots.
#[derive(Default)]
pub struct Spills(IndexSet<Spill>);

impl Spills {
    fn location(&mut self, operand: Operand<Allocated>) -> Option<Location> {
        match operand {
            Operand::Reg(Reg::Real(register)) => Some(Location::Register(register)),
            Operand::Spill(_, spill) => Some(Location::Slot(self.0.insert_full(spill).0 as u32)),
            _ => None,
        }
    }

    pub fn all(&self) -> Locations {
        (0..self.0.len() as u32).map(Location::Slot).collect()
    }

    pub fn operand(&self, location: Location) -> Operand<Allocated> {
        match location {
            Location::Register(register) => register.into(),
            Location::Slot(number) => Operand::Spill(Has, self.0[number as usize]),
        }
    }
}

#[derive(Clone, Default)]
pub struct Locations {
    registers: RegSet,
    slots: BTreeSet<u32>,
}

impl Locations {
    pub fn contains(&self, location: Location) -> bool {
        match location {
            Location::Register(register) => self.registers.contains(register),
            Location::Slot(number) => self.slots.contains(&number),
        }
    }

    pub fn set(&mut self, location: Location, is_member: bool) {
        match location {
            Location::Register(register) if is_member => self.registers.insert(register),
            Location::Register(register) => self.remove_registers(RegSet::of(&[register])),
            Location::Slot(number) if is_member => _ = self.slots.insert(number),
            Location::Slot(number) => _ = self.slots.remove(&number),
        }
    }

    pub fn remove_registers(&mut self, registers: RegSet) {
        self.registers = self.registers - registers;
    }

    /// Tells whether that added any.
    pub fn union_with(&mut self, other: &Locations) -> bool {
        let before = self.len();
        self.registers = self.registers | other.registers;
        self.slots.extend(&other.slots);
        self.len() > before
    }

    pub fn len(&self) -> usize {
        self.registers.iter().count() + self.slots.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = Location> {
        self.registers
            .iter()
            .map(Location::Register)
            .chain(self.slots.iter().copied().map(Location::Slot))
    }
}

impl FromIterator<Location> for Locations {
    fn from_iter<I: IntoIterator<Item = Location>>(members: I) -> Locations {
        let mut locations = Locations::default();
        members.into_iter().for_each(|location| locations.set(location, true));
        locations
    }
}

/// What one instruction does. The registers that it reads without naming them do not outlast calls.
pub struct Access {
    pub reads: SmallVec<[Location; 2]>,
    pub write: Option<Location>,
    pub origin: Origin,
    pub clobbers: RegSet,
    /// The locations that it names, and that are dead after it.
    pub deaths: SmallVec<[Location; 2]>,
}

/// Whether what an instruction writes may be an address.
pub enum Origin {
    Number,
    /// Only if something that it reads is one.
    Operands,
    Unknown,
}

impl Access {
    pub fn of(op: &Op<Allocated>, spills: &mut Spills) -> Access {
        let mut reads = SmallVec::new();
        let mut write = None;
        op.each_operand(|operand, role| match (operand, spills.location(operand)) {
            (Operand::Memory(memory), _) => {
                let base = if let Base::Reg(base) = memory.base { Some(base) } else { None };
                let registers = base.into_iter().chain(memory.index.map(|index| index.register));
                reads.extend(registers.filter_map(|register| spills.location(register.into())));
            }
            (_, location) => {
                reads.extend(location.filter(|_| role.reads()));
                write = write.or(location.filter(|_| role.writes()));
            }
        });
        if let Op::Call { result, .. } = *op {
            write = result.map(Location::Register);
        }
        let clobbers = op.implicit_writes();
        Access { reads, write, origin: origin(op), clobbers, deaths: SmallVec::new() }
    }
}

pub fn may_collect<S: Stage>(op: &Op<S>) -> bool {
    match op {
        Op::Call { callee: Callee::Library(routine), .. } => {
            routine.allocates() || routine.switches()
        }
        _ => matches!(op, Op::Call { .. }),
    }
}

fn origin(op: &Op<Allocated>) -> Origin {
    use BinaryOp::{Add, And, Lea, Mov, Or, Sub};
    match *op {
        Op::Call { callee: Callee::Library(routine), .. }
            if routine.result() != Some(Scalar::Address) =>
        {
            Origin::Number
        }
        Op::Call { result: Some(Real::Rax), .. }
        | Op::Binary { op: Mov, size: Size::Qword, source: Operand::Memory(_), .. } => {
            Origin::Unknown
        }
        Op::Move { .. }
        | Op::Cmov { size: Size::Qword, .. }
        | Op::Binary { op: Mov | Lea | Add | Sub | And | Or, size: Size::Qword, .. } => {
            Origin::Operands
        }
        _ => Origin::Number,
    }
}

pub struct Liveness {
    pub live_in: Vec<Locations>,
}

impl Liveness {
    /// live-in = reads ∪ (live-out − writes). It fills in each instruction's deaths as it goes.
    pub fn solve(blocks: &mut [Vec<Access>], flow: &Flow) -> Liveness {
        let mut live_in = vec![Locations::default(); blocks.len()];
        let mut worklist: BTreeSet<usize> = (0..blocks.len()).collect();
        while let Some(index) = worklist.pop_last() {
            let mut live = Locations::default();
            flow.successors(index).for_each(|next| _ = live.union_with(&live_in[next]));
            for access in blocks[index].iter_mut().rev() {
                let named = access.reads.iter().copied().chain(access.write);
                access.deaths = named.filter(|&location| !live.contains(location)).collect();
                access.write.into_iter().for_each(|location| live.set(location, false));
                access.reads.iter().for_each(|&location| live.set(location, true));
            }
            if live_in[index].union_with(&live) {
                worklist.extend(flow.predecessors(index));
            }
        }
        Liveness { live_in }
    }
}
