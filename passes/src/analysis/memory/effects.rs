//! The side effects of an instruction, or of a whole call.

use std::ops::BitOrAssign;

use super::regions::Regions;

/// The default is to have none.
#[derive(Clone, Copy, Default)]
pub struct Effects {
    pub reads: Regions,
    pub writes: Regions,
    /// Whether doing it twice differs from doing it once even so, as with input, output and
    /// allocation.
    pub is_visible: bool,
}

impl Effects {
    pub fn only_reads(self) -> bool {
        self.writes.is_empty() && !self.is_visible
    }

    pub fn touches(self) -> Regions {
        self.reads | self.writes
    }
}

impl BitOrAssign for Effects {
    fn bitor_assign(&mut self, other: Effects) {
        self.reads |= other.reads;
        self.writes |= other.writes;
        self.is_visible |= other.is_visible;
    }
}
