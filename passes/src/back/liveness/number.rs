//! Gives every instruction and every exit its position: 2, 4, 6 and so on, through all the blocks.
//!
//! `walk` copies a node to the next stage, and calls our `block` and `inst` on its children. A
//! position is a `Note`: a field that only some stages have. [`dana_ir::stage`] explains both.

use std::num::NonZeroU32;

use dana_ir::stage::{Has, Note};
use dana_ir::x86::*;

pub fn number(function: Function<Selected>) -> Function<Live> {
    function.walk(&mut Numbering { latest: 0 })
}

struct Numbering {
    latest: u32,
}

impl Rewrite<Selected, Live> for Numbering {
    fn block(&mut self, block: Block<Selected>) -> Block<Live> {
        let block = block.walk(self);
        // That has numbered its instructions. The block's own `position` is that of its exit.
        Block { position: self.next_position(), ..block }
    }

    fn inst(&mut self, inst: Inst<Selected>) -> Inst<Live> {
        Inst { position: self.next_position(), ..inst.walk(self) }
    }
}

impl Numbering {
    fn next_position(&mut self) -> Note<Has, NonZeroU32> {
        self.latest += 2;
        Note::new(NonZeroU32::new(self.latest).expect("positions start at 2"))
    }
}
