//! Blocks by their place in a function, and tables with an entry for each.

use std::ops::{Index, IndexMut};

use dana_ir::{FlowBlock, Name};
use la_arena::{Idx, RawIdx};
use petgraph::graph::NodeIndex;

/// A block of one function. An earlier block compares as less than a later one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BlockId(Idx<Name>);

impl BlockId {
    /// The first block, where the function starts.
    pub const ENTRY: BlockId = BlockId::from_index(0);

    pub const fn from_index(index: usize) -> BlockId {
        BlockId(Idx::from_raw(RawIdx::from_u32(index as u32)))
    }

    pub fn index(self) -> usize {
        self.0.into_raw().into_u32() as usize
    }
}

impl From<BlockId> for NodeIndex {
    fn from(block: BlockId) -> NodeIndex {
        NodeIndex::new(block.index())
    }
}

impl From<NodeIndex> for BlockId {
    fn from(node: NodeIndex) -> BlockId {
        BlockId::from_index(node.index())
    }
}

/// A value for each block of a function.
#[derive(Clone, Debug)]
pub struct BlockMap<T>(Vec<T>);

impl<T> BlockMap<T> {
    pub fn values(&self) -> &[T] {
        &self.0
    }
}

/// Takes the values in the order of the blocks.
impl<T> FromIterator<T> for BlockMap<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        BlockMap(values.into_iter().collect())
    }
}

/// Lets a `BlockId` pick from a table, and from the function's own list of blocks.
macro_rules! indexed_by_block {
    ($([$($parameter:tt)*] $container:ty $(, $field:tt)?;)*) => {$(
        impl<$($parameter)*> Index<BlockId> for $container {
            type Output = T;

            fn index(&self, block: BlockId) -> &T {
                &self$(.$field)?[block.index()]
            }
        }

        impl<$($parameter)*> IndexMut<BlockId> for $container {
            fn index_mut(&mut self, block: BlockId) -> &mut T {
                &mut self$(.$field)?[block.index()]
            }
        }
    )*};
}

indexed_by_block! {
    [T] BlockMap<T>, 0;
    [T: FlowBlock] Vec<T>;
    [T: FlowBlock] [T];
}
