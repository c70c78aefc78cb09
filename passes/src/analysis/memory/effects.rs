//! Sets of regions, and what the library's routines do to memory.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use dana_ir::Routine;

/// A bit for each region. In a large program some objects share one, which is safe and keeps every
/// question a single instruction.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Regions(u128);

impl Regions {
    pub const NONE: Regions = Regions(0);
    /// Exposed slots count as part of it, since other functions know them by no name.
    pub const HEAP: Regions = Regions(1);
    /// All but the slots that only the running function can reach.
    pub const BEYOND_THE_FRAME: Regions = Regions(!0xfffe);
    /// The regions that hold just one global each.
    pub const UNSHARED: Regions = Regions(((1 << 96) - 1) << 16);

    pub(super) fn of_slot(index: usize) -> Regions {
        Regions(2 << (index % 15))
    }

    pub(super) fn of_global(index: usize) -> Regions {
        Regions(1 << (16 + if index < 96 { index } else { 96 + index % 16 }))
    }

    pub fn is_empty(self) -> bool {
        self == Regions::NONE
    }

    pub fn meets(self, other: Regions) -> bool {
        self.0 & other.0 != 0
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

#[derive(Clone, Copy, Default)]
pub struct Effects {
    pub reads: Regions,
    pub writes: Regions,
    /// Whether doing it twice differs from doing it once even so, as with input, output and allocation.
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

/// What a call may do to the memory that the program can load.
pub enum Manner {
    /// It reads and writes through the arguments at these positions only, and keeps no address.
    Through { reads: &'static [usize], writes: &'static [usize], is_visible: bool },
    /// It may keep the addresses that it is given, and reads whatever is exposed. It may write there too.
    Roaming { writes: bool },
    /// It may run any of the program's code.
    Unknown,
}

pub fn manner_of(routine: Routine) -> Manner {
    use Routine::*;
    let (reads, writes, is_visible): (&[usize], &[usize], bool) = match routine {
        Fail | Exit | Allocate | AllocateBytes | ReadInt | ReadByte | ReadIntLine => {
            (&[], &[], true)
        }
        WriteInt | WriteByte | WriteCodePoint | WriteUnsigned | WriteFixed => (&[], &[], true),
        WriteString | WriteText => (&[0], &[], true),
        ReadString => (&[], &[1], true),
        Clear => (&[], &[0], false),
        Copy => (&[1], &[0], false),
        StringLength => (&[0], &[], false),
        StringCompare => (&[0, 2], &[], false),
        StringCopy => (&[2], &[0], false),
        StringAppend => (&[0, 2], &[0], false),
        Sine | Cosine | Logarithm | ArcTangent => (&[], &[], false),
        ArrayNew | WideFromCode | WideFromInt | WideFromReal => (&[], &[], true),
        ArraySlice => (&[0], &[], true),
        WideJoin | StreamWrite => (&[0, 1], &[], true),
        WideCompare | WideDiffer => (&[0, 1], &[], false),
        DynamicAdd
        | DynamicSubtract
        | DynamicMultiply
        | DynamicDivide
        | DynamicEqual
        | DynamicNotEqual
        | DynamicLess
        | DynamicLessOrEqual
        | DynamicGreater
        | DynamicGreaterOrEqual => return Manner::Roaming { writes: false },
        _ if routine.switches() || routine == ThreadStart => return Manner::Unknown,
        _ => return Manner::Roaming { writes: true },
    };
    Manner::Through { reads, writes, is_visible }
}
