//! Sets of regions of memory.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

/// A bit for each region. In a large program some objects share one, which is safe and keeps every
/// question quick.
///
/// From the lowest up, the bits are the heap's, the slots', those of the globals that have one
/// each, and those that the remaining globals share.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Regions(u128);

const SLOT_BITS: usize = 15;
const UNSHARED_BITS: usize = 96;
const SHARED_BITS: usize = 16;

const FIRST_SLOT: usize = 1;
const FIRST_UNSHARED: usize = FIRST_SLOT + SLOT_BITS;
const FIRST_SHARED: usize = FIRST_UNSHARED + UNSHARED_BITS;

const fn run_of_bits(first: usize, count: usize) -> u128 {
    ((1 << count) - 1) << first
}

impl Regions {
    pub const NONE: Regions = Regions(0);
    /// Exposed slots count as part of it, since other functions know them by no name.
    pub const HEAP: Regions = Regions(1);
    /// All but the slots that only the running function can reach.
    pub const BEYOND_THE_FRAME: Regions = Regions(!run_of_bits(FIRST_SLOT, SLOT_BITS));
    /// The regions that hold just one global each.
    pub const UNSHARED: Regions = Regions(run_of_bits(FIRST_UNSHARED, UNSHARED_BITS));

    pub(super) fn of_slot(index: usize) -> Regions {
        Regions(1 << (FIRST_SLOT + index % SLOT_BITS))
    }

    pub(super) fn of_global(index: usize) -> Regions {
        if index < UNSHARED_BITS {
            Regions(1 << (FIRST_UNSHARED + index))
        } else {
            Regions(1 << (FIRST_SHARED + index % SHARED_BITS))
        }
    }

    pub fn is_empty(self) -> bool {
        self == Regions::NONE
    }

    /// Whether they have a region in common.
    pub fn meets(self, other: Regions) -> bool {
        !(self & other).is_empty()
    }
}

impl BitOr for Regions {
    type Output = Regions;

    fn bitor(self, other: Regions) -> Regions {
        Regions(self.0 | other.0)
    }
}

impl BitOrAssign for Regions {
    fn bitor_assign(&mut self, other: Regions) {
        self.0 |= other.0;
    }
}

impl BitAnd for Regions {
    type Output = Regions;

    fn bitand(self, other: Regions) -> Regions {
        Regions(self.0 & other.0)
    }
}

impl Sub for Regions {
    type Output = Regions;

    fn sub(self, other: Regions) -> Regions {
        Regions(self.0 & !other.0)
    }
}
