//! Labels for new blocks.

use dana_ir::Name;
use dana_ir::cfg::{Block, Stage};

pub struct Labels {
    highest_number: u32,
}

impl Labels {
    pub fn avoiding<S: Stage>(blocks: &[Block<S>]) -> Labels {
        Labels {
            highest_number: blocks.iter().map(|block| block.label.number()).max().unwrap_or(0),
        }
    }

    /// A label like that one, with a number that no other has.
    pub fn fresh(&mut self, like: Name) -> Name {
        self.highest_number += 1;
        like.numbered(self.highest_number)
    }
}
