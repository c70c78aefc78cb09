//! Where small objects of one kind come from.
//!
//! A pool has a *run* of free slots, already cleared and counted as used. So nearly every
//! allocation is a comparison and an addition, and the bitmaps are consulted once for each run.

use core::ops::Range;

pub struct Pool {
    pub run: Range<u64>,
    pub slot_size: u64,
    /// The first in a list of the spans that may have free slots, or zero.
    pub spans: u64,
}

impl Pool {
    pub const EMPTY: Pool = Pool { run: 0..0, slot_size: 0, spans: 0 };

    #[inline(always)]
    pub fn take_slot(&mut self) -> Option<u64> {
        if self.run.is_empty() {
            return None;
        }
        let slot = self.run.start;
        self.run.start += self.slot_size;
        Some(slot)
    }
}
