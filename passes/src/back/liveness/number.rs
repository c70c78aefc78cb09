//! Gives every instruction and every exit its position: 2, 4, 6 and so on, through all the blocks.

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
        // A block's position is that of its exit, which comes after its instructions.
        Block { position: self.next_position(), ..block }
    }

    fn inst(&mut self, inst: Inst<Selected>) -> Inst<Live> {
        Inst { position: self.next_position(), ..inst.walk(self) }
    }
}

impl Numbering {
    fn next_position(&mut self) -> Note<Has, NonZeroU32> {
        self.latest += 2;
        Note::where_possible(NonZeroU32::new(self.latest))
    }
}
