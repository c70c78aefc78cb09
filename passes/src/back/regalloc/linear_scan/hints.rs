//! Which registers an interval would like: those that would make a move unnecessary.
//!
//! If both ends of a `mov` get the same register, it vanishes. Graph colouring calls that
//! *coalescing*. Linear scan gets most of the gain just by trying such registers first.

use dana_ir::x86::{Real, Reg};

use super::sets::Scan;
use crate::back::regalloc::common::interval::Interval;
use crate::back::regalloc::common::uses::Use;

impl Scan<'_, '_> {
    /// The best comes first. Only a few uses are looked at, since an interval may have thousands.
    pub fn hints(&self, interval: &Interval) -> impl Iterator<Item = Real> + use<> {
        let first_use = interval.uses.first();
        let use_at_start = first_use.filter(|used| used.position == interval.start);
        let hints = [
            self.other_end_of(use_at_start),            // Where it comes from.
            self.latest_registers[interval.value.temp], // Where it was before a split.
            self.other_end_of(interval.uses.last()),    // Where it is going.
            self.other_end_of(first_use),
            self.other_end_of(interval.uses.get(1)),
        ];
        hints.into_iter().flatten()
    }

    /// If the use is a `mov`, and its other end has a register by now, that register.
    fn other_end_of(&self, used: Option<&Use>) -> Option<Real> {
        match used?.partner? {
            Reg::Real(register) => Some(register),
            Reg::Virtual(_, value) => self.latest_registers[value.temp],
        }
    }
}
