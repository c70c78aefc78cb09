//! The stages of Core. Each pass removes a group of forms, and some bring in simpler ones.
//!
//! [`crate::stage`] explains stages and gates, by a small example.

use std::fmt::Debug;

use crate::framework::stage::{Gate, Has, Lacks, stages};

pub trait Stage: Clone + Debug + Send + Sync + 'static {
    /// Operations with a hidden run-time check.
    type Guards: Gate;
    /// `element`.
    type Arrays: Gate;
    /// `loop`, `break` and `continue`.
    type Loops: Gate;
    /// `if`, and with it `and`, `or` and `not`.
    type Ifs: Gate;
    /// `label`, `jump` and `branch`.
    type Jumps: Gate;
    /// Functions inside functions, and closures.
    type Nesting: Gate;
    /// Each function's list of the variables that it shares and uses.
    type Captures: Gate;
    /// Each function's list of the variables that have yet to be put in boxes.
    type Boxes: Gate;
    /// The note on a function that may outlive the frames around it.
    type Escapes: Gate;
    /// Frames, their fields, and hops along static links.
    type Frames: Gate;
    /// `array` declarations, and the address of a variable.
    type Addresses: Gate;
    /// Stack slots and their addresses.
    type Slots: Gate;
}

stages! {
    derive(Clone, Debug);
              [Guards Arrays Loops  Ifs    Jumps  Nesting Captures Boxes  Escapes Frames Addresses Slots]
    /// After `desugar`.
    Desugared: Has,   Has,   Has,   Has,   Lacks, Has,    Lacks,   Lacks, Lacks,  Lacks, Has,      Lacks;
    /// After `loops`.
    Loopless:  Has,   Has,   Lacks, Has,   Has,   Has,    Lacks,   Lacks, Lacks,  Lacks, Has,      Lacks;
    /// After `conditions`.
    Jumping:   Has,   Has,   Lacks, Lacks, Has,   Has,    Lacks,   Lacks, Lacks,  Lacks, Has,      Lacks;
    /// After `captures`.
    Captured:  Has,   Has,   Lacks, Lacks, Has,   Has,    Has,     Has,   Has,    Lacks, Has,      Lacks;
    /// After `boxes`.
    Boxed:     Has,   Has,   Lacks, Lacks, Has,   Has,    Has,     Lacks, Has,    Lacks, Has,      Lacks;
    /// After `closures`.
    Flat:      Has,   Has,   Lacks, Lacks, Has,   Lacks,  Lacks,   Lacks, Has,    Has,   Has,      Lacks;
    /// After `slots`.
    Slotted:   Has,   Has,   Lacks, Lacks, Has,   Lacks,  Lacks,   Lacks, Lacks,  Lacks, Lacks,    Has;
    /// After `checks`.
    Checked:   Lacks, Has,   Lacks, Lacks, Has,   Lacks,  Lacks,   Lacks, Lacks,  Lacks, Lacks,    Has;
    /// After `arrays`.
    Addressed: Lacks, Lacks, Lacks, Lacks, Has,   Lacks,  Lacks,   Lacks, Lacks,  Lacks, Lacks,    Has;
}
