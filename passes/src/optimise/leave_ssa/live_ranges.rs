//! Where each temporary is live, as ranges of positions that count on from block to block.
//!
//! Two temporaries *interfere*, and so cannot share a variable, if they have a position in common.

use std::collections::BTreeMap;

use dana_ir::cfg::{Function, Ssa};
use dana_ir::{Temp, TempMap};

use crate::analysis::accesses::{each_access, live_among, position_count};
use crate::analysis::block_id::{BlockId, BlockMap};
use crate::analysis::cfg::Cfg;
use crate::analysis::liveness::Access;

pub struct LiveRanges {
    pub of_temp: TempMap<LiveRange>,
    /// The first position of each block.
    pub block_starts: BlockMap<usize>,
}

/// A temporary that does not matter gets an empty range.
pub fn live_ranges(
    function: &Function<Ssa>,
    cfg: &Cfg,
    matters: impl Fn(Temp) -> bool,
) -> LiveRanges {
    let live = live_among(function, cfg, &matters);
    let mut of_temp = function.temps.map(LiveRange::default());
    let mut block_starts = cfg.map(0);
    let mut start = 0;
    for (id, block) in BlockId::enumerate(function.each_block()) {
        let end = start + position_count(block);
        for temp in live.live_in[id].iter() {
            of_temp[temp].begin_at(start);
        }
        each_access(block, &matters, |access, position| match access {
            Access::Write(temp) => of_temp[temp].begin_at(start + position),
            Access::Read(temp) => of_temp[temp].extend_to(start + position + 1),
        });
        for temp in live.live_out[id].iter() {
            of_temp[temp].extend_to(end);
        }
        block_starts[id] = start;
        start = end;
    }
    LiveRanges { of_temp, block_starts }
}

/// A set of positions, as intervals.
#[derive(Clone, Default)]
pub struct LiveRange {
    /// From the first position of each interval, to the one after its last.
    intervals: BTreeMap<usize, usize>,
}

impl LiveRange {
    /// Adds a position that is later than all the others.
    fn begin_at(&mut self, position: usize) {
        if self.intervals.last_key_value().is_some_and(|(_, &end)| end == position) {
            self.extend_to(position + 1);
        } else {
            self.intervals.insert(position, position + 1);
        }
    }

    fn extend_to(&mut self, end: usize) {
        let mut last = self.intervals.last_entry().expect("it is live-in, or has been written");
        last.insert(end);
    }

    pub fn contains(&self, position: usize) -> bool {
        self.meets(position, position + 1)
    }

    /// Like `absorb`, it goes through the smaller of the two, or a variable of a thousand
    /// temporaries would take quadratic time to put together.
    pub fn overlaps(&self, other: &LiveRange) -> bool {
        if self.intervals.len() > other.intervals.len() {
            return other.overlaps(self);
        }
        self.intervals.iter().any(|(&start, &end)| other.meets(start, end))
    }

    /// Adds a range that does not overlap this one.
    pub fn absorb(&mut self, mut other: LiveRange) {
        if self.intervals.len() < other.intervals.len() {
            std::mem::swap(self, &mut other);
        }
        self.intervals.extend(other.intervals);
    }

    fn meets(&self, start: usize, end: usize) -> bool {
        let latest_before_end = self.intervals.range(..end).next_back();
        latest_before_end.is_some_and(|(_, &its_end)| its_end > start)
    }
}
