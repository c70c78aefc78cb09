//! The stages of x86 code.

use std::fmt::Debug;

use crate::framework::stage::{Gate, Has, Lacks};

pub trait Stage: Copy + Debug + Eq + Send + Sync + 'static {
    /// Virtual registers.
    type Virtuals: Gate;
    /// Live intervals, and each block's live registers and loop depth.
    type Liveness: Gate;
    /// The position of each instruction.
    type Positions: Gate;
    /// Spill slots, and the allocator's account of what it did.
    type Spills: Gate;
    /// Stack memory that has a name but no address yet.
    type Slots: Gate;
    /// `fail` and `fail-if`. Once they are gone, `j` may leave a block from its middle.
    type Faults: Gate;
    type SideExits: Gate;
}

macro_rules! stages {
    ($($(#[$doc:meta])* $stage:ident: $virtuals:ty, $liveness:ty, $positions:ty, $spills:ty, $slots:ty,
       $faults:ty, $side_exits:ty;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $stage {}

        impl Stage for $stage {
            type Virtuals = $virtuals;
            type Liveness = $liveness;
            type Positions = $positions;
            type Spills = $spills;
            type Slots = $slots;
            type Faults = $faults;
            type SideExits = $side_exits;
        }
    )*};
}

stages! {
    //         Virtuals Liveness Positions Spills Slots  Faults SideExits
    /// After `select`.
    Selected:  Has,     Lacks,   Lacks,    Lacks, Has,   Has,   Lacks;
    /// After `liveness`.
    Live:      Has,     Has,     Has,      Lacks, Has,   Has,   Lacks;
    /// After `regalloc`.
    Allocated: Lacks,   Lacks,   Has,      Has,   Has,   Has,   Lacks;
    /// After `frame`.
    Framed:    Lacks,   Lacks,   Lacks,    Lacks, Lacks, Has,   Lacks;
    /// After `traps` and `peephole`.
    Final:     Lacks,   Lacks,   Lacks,    Lacks, Lacks, Lacks, Has;
}
