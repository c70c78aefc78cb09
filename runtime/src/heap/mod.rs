//! The heap, and its collector: conservative mark and sweep, with size classes.
//!
//! The collector knows no types. Any word that points into an object keeps it alive, so objects
//! never move, and compiled code need not say where it keeps its addresses.
//!
//! | File | Holds |
//! |---|---|
//! | `spans` | the heap's pages, and the table that tells what is in each |
//! | `classes` | the sizes that small objects are rounded up to |
//! | `pool` | the free slots of one size |
//! | `set_up` | reserving memory, for the first object |
//! | `allocate` | finding room for an object |
//! | `mark` | finding the objects that the program can still reach |
//! | `sweep` | freeing the others |
//! | `budget` | deciding when to collect again |

mod allocate;
mod budget;
mod classes;
mod mark;
mod pool;
mod set_up;
mod spans;
mod sweep;
#[cfg(test)]
mod tests;

use core::ops::Range;

use self::classes::Kind;
use self::pool::Pool;
use self::spans::Pages;

/// A heap starts as all zeros, and takes no memory until the first object is asked for.
pub struct Heap {
    pages: Pages,
    pools: [Pool; Kind::COUNT],
    /// The objects that are marked and not yet scanned: the bottom and the top of their stack.
    mark_stack: Range<u64>,
    /// The most bytes of pages that may survive a collection, and how many survived the last.
    limit: u64,
    occupied: u64,
    /// How many more bytes may be handed out before the next collection.
    budget: u64,
    /// How many bytes of roots this collection has scanned.
    roots_scanned: u64,
    is_due: bool,
    is_stressed: bool,
}

impl Heap {
    pub const EMPTY: Heap = Heap {
        pages: Pages::NONE,
        pools: [Pool::EMPTY; _],
        mark_stack: 0..0,
        limit: 0,
        occupied: 0,
        budget: 0,
        roots_scanned: 0,
        is_due: false,
        is_stressed: false,
    };

    /// Where [`Self::is_due`] finds its answer.
    pub const IS_DUE_OFFSET: usize = core::mem::offset_of!(Heap, is_due);

    /// Whether it is time to collect.
    pub fn is_due(&self) -> bool {
        self.is_due
    }

    /// In bytes; zero before the heap is set up.
    pub fn limit(&self) -> u64 {
        self.limit
    }
}
