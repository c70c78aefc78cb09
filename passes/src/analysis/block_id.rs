//! Blocks by their place in a function, and tables with an entry for each.

use dana_ir::FlowBlock;

use super::typed_index::{indexed_by, typed_index};

typed_index! {
    /// A block of one function. An earlier block compares as less than a later one.
    BlockId,
    /// A value for each block of a function.
    BlockMap
}

// It also picks from the function's own list of blocks.
indexed_by!(BlockId: [B: FlowBlock] Vec<B> => B);
indexed_by!(BlockId: [B: FlowBlock] [B] => B);

impl BlockId {
    /// The first block, where the function starts.
    pub const ENTRY: BlockId = BlockId::from_index(0);

    /// The block that is laid out after this one, which the last block does not have.
    pub fn next(self) -> BlockId {
        BlockId::from_index(self.index() + 1)
    }

    /// The one before, which the entry does not have.
    pub fn previous(self) -> BlockId {
        BlockId::from_index(self.index() - 1)
    }
}
