//! The virtual registers that the code mentions. Each is a temporary of the function, with a class.
//!
//! A real register, such as `rdi`, holds a value only within a block, and `regalloc` sees to those.

use dana_ir::TempMap;
use dana_ir::x86::{Function, Inst, Live, Reg, Virtual};
use la_arena::{Arena, Idx};
use smallvec::SmallVec;

use crate::analysis::liveness::Access;
use crate::analysis::temp_set::TempSet;

/// What the instruction reads, and then what it writes. An exit mentions no virtual register.
///
/// `add %a, %b` reads both and writes `%a`. `mov [%p], %x` reads both and writes neither.
pub fn accesses(inst: &Inst<Live>) -> SmallVec<[Access; 4]> {
    let mut accesses = SmallVec::new();
    let mut write = None;
    inst.op.each_register(|register, role| {
        let Reg::Virtual(_, Virtual { temp, .. }) = register else { return };
        if role.reads() {
            accesses.push(Access::Read(temp));
        }
        if role.writes() {
            write = Some(Access::Write(temp));
        }
    });
    if let Some(write) = write {
        accesses.push(write);
    }
    accesses
}

/// A function's virtual registers, in the order in which its code first mentions them.
pub struct Virtuals {
    in_order: Arena<Virtual>,
    by_temp: TempMap<Option<Idx<Virtual>>>,
}

impl Virtuals {
    pub fn of(function: &Function<Live>) -> Virtuals {
        let mut in_order = Arena::new();
        let mut by_temp = function.temps.map(None);
        for inst in function.code() {
            inst.op.each_register(|register, _| {
                if let Reg::Virtual(_, register) = register
                    && by_temp[register.temp].is_none()
                {
                    by_temp[register.temp] = Some(in_order.alloc(register));
                }
            });
        }
        Virtuals { in_order, by_temp }
    }

    pub fn all(&self) -> impl Iterator<Item = Virtual> {
        self.in_order.values().copied()
    }

    /// Those in the set, in that same order.
    pub fn list(&self, set: &TempSet) -> Vec<Virtual> {
        let mut members: SmallVec<[_; 8]> =
            set.iter().flat_map(|temp| self.by_temp[temp]).collect();
        members.sort();
        members.into_iter().map(|member| self.in_order[member]).collect()
    }
}
