//! The stage between `links` and `lift`. No snapshot is ever written in it.

use dana_ir::core::Stage;
use dana_ir::stage::{Has, Lacks};

/// Like `Flat`, except that functions still stand inside each other.
#[derive(Clone, Debug)]
pub enum Linked {}

impl Stage for Linked {
    type Nesting = Has;
    type Frames = Has;
    type Captures = Lacks;

    // These do not concern this pass. `ir/src/core/stages.rs` says what each is.
    type Guards = Has;
    type Arrays = Has;
    type Loops = Lacks;
    type Ifs = Lacks;
    type Jumps = Has;
    type Boxes = Lacks;
    type Escapes = Has;
    type Addresses = Has;
    type Slots = Lacks;
}
