//! The stages of x86 code.
//!
//! [`crate::stage`] explains stages and gates, by a small example.

use std::fmt::Debug;

use crate::framework::stage::{Gate, Has, Lacks, stages};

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
    /// `fail` and `fail-if`.
    type Faults: Gate;
    /// `j`, which takes their place, and may leave a block from its middle.
    type SideExits: Gate;
}

stages! {
    derive(Clone, Copy, Debug, PartialEq, Eq);
              [Virtuals Liveness Positions Spills Slots  Faults SideExits]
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
