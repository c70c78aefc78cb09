//! Which loads are available. A load or a store *generates* one, and a write *kills* those that it
//! may alias.

use dana_ir::cfg::*;
use dana_ir::scalar::Type;
use la_arena::{Arena, Idx};

use crate::analysis::memory::{Regions, View};

/// Only this many of the latest values are remembered, which keeps the time linear.
const REMEMBERED: usize = 32;

/// The loads whose results are known at some point, oldest first.
pub type Available = Vec<Idx<Load>>;

/// A load, or a call that only reads, with what it would give.
pub struct Load {
    source: Value,
    ty: Type,
    result: Operand,
    reads: Regions,
}

/// All that have been available anywhere in the function.
pub struct Loads<'a> {
    view: View<'a>,
    all: Arena<Load>,
}

impl<'a> Loads<'a> {
    pub fn new(view: View<'a>) -> Loads<'a> {
        Loads { view, all: Arena::new() }
    }

    /// Moves past the instruction, and makes it a copy if it is redundant.
    pub fn step(&mut self, available: &mut Available, inst: &mut Inst) {
        let effects = self.view.effects(inst);
        match *inst {
            Inst::Store { ty, address, value, .. } => {
                self.kill_aliases(available, address, ty, effects.writes);
                let source = Value::Load(address);
                self.generate(available, Load { source, ty, result: value, reads: effects.writes });
            }
            Inst::Assign { dest, ty, ref mut value, .. }
                if matches!(value, Value::Load(_) | Value::Call(_)) && effects.only_reads() =>
            {
                if let Some(result) = self.result_of(available, value, ty) {
                    *value = Value::Copy(result);
                } else {
                    let source = value.clone();
                    let result = Operand::Temp(dest);
                    self.generate(available, Load { source, ty, result, reads: effects.reads });
                }
            }
            _ => self.kill_regions(available, effects.writes),
        }
    }

    /// Something may have written anywhere in those regions.
    pub fn kill_regions(&self, available: &mut Available, written: Regions) {
        available.retain(|&load| !self.all[load].reads.meets(written));
    }

    /// A store has written in those regions, at that address.
    fn kill_aliases(
        &self,
        available: &mut Available,
        address: Address,
        ty: Type,
        written: Regions,
    ) {
        let may_overlap = |load: &Load| match load.source {
            Value::Load(loaded) => self.view.may_overlap((loaded, load.ty), (address, ty)),
            _ => true,
        };
        let may_alias = |load: &Load| load.reads.meets(written) && may_overlap(load);
        available.retain(|&load| !may_alias(&self.all[load]));
    }

    fn generate(&mut self, available: &mut Available, load: Load) {
        if available.len() == REMEMBERED {
            available.remove(0);
        }
        available.push(self.all.alloc(load));
    }

    fn result_of(&self, available: &Available, source: &Value, ty: Type) -> Option<Operand> {
        let mut latest_first = available.iter().rev().map(|&load| &self.all[load]);
        let same = latest_first.find(|load| load.ty == ty && load.source == *source)?;
        Some(same.result)
    }
}
