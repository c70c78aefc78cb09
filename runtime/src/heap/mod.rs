//! The heap, and its collector: conservative mark and sweep, with size classes.
//!
//! The collector knows no types. Any word that points into an object keeps it alive, so objects never
//! move, and compiled code need not say where it keeps its addresses.
//!
//! | File | Holds |
//! |---|---|
//! | `spans` | the heap's pages, and the table that tells what is in each |
//! | `classes` | the sizes that small objects are rounded up to |
//! | `allocate` | finding room for an object |
//! | `mark` | finding the objects that the program can still reach |
//! | `sweep` | freeing the others, and deciding when to collect again |
//! | `options` | the limit, and stress mode |

mod allocate;
mod classes;
mod mark;
mod options;
mod spans;
mod sweep;
#[cfg(test)]
mod tests;

use self::allocate::Pool;
use self::classes::{Kind, SMALLEST};
pub use self::options::HeapOptions;
use self::spans::Pages;
use crate::fault::Fault;
use crate::machine::Machine;

/// A heap starts as all zeros, and takes no memory until the first object is asked for.
pub struct Heap {
    pages: Pages,
    pools: [Pool; Kind::COUNT],
    /// A stack of the objects that are marked and not yet searched: its bottom and its top.
    unsearched: core::ops::Range<u64>,
    /// The most bytes of pages that may survive a collection, and how many survived the last.
    limit: u64,
    occupied: u64,
    /// How many more bytes may be handed out before the next collection.
    budget: u64,
    /// How many bytes of roots this collection has searched.
    roots_searched: u64,
    is_due: bool,
    is_stressed: bool,
}

impl Heap {
    pub const EMPTY: Heap = Heap {
        pages: Pages::NONE,
        pools: [Pool::EMPTY; _],
        unsearched: 0..0,
        limit: 0,
        occupied: 0,
        budget: 0,
        roots_searched: 0,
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

    #[cold]
    fn set_up(&mut self, machine: &mut impl Machine) -> Result<(), Fault> {
        let options = machine.heap_options()?;
        // There is room for twice the limit, because a large object may be asked for while the heap is
        // full of garbage. Under a limit on address space, make do with less.
        let limits = core::iter::successors(Some(options.megabytes), |limit| Some(limit * 7 / 8));
        let mut sizes = limits.take_while(|&limit| limit > 0).map(|limit| limit << 21);
        let reserve = |size| {
            Some((size, machine.reserve([size, Pages::table_size(size), size / SMALLEST * 8])?))
        };
        let (size, [start, table, stack]) = sizes.find_map(reserve).ok_or(Fault::OutOfMemory)?;
        self.pages = Pages::new(start, size, table, machine);
        (self.limit, self.unsearched, self.is_stressed) = (size / 2, stack..stack, options.stress);
        self.plan_next_collection(0);
        Ok(())
    }
}
