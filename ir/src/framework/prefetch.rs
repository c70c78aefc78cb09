//! Asks the processor for memory a little before a traversal gets there. This changes only the
//! speed. Only this crate's own traversals use it, and no pass does.
//!
//! A large program does not fit in the cache, and a pass that waited for each node in turn would
//! spend half its time waiting. But nodes lie in memory roughly in the order of the program,
//! because that is the order in which they were made. So whatever lies a little beyond this node
//! will be wanted soon.

const CACHE_LINE: usize = 64;
/// In bytes: far enough that the memory arrives in time, and near enough that it is still there
/// then.
const LEAD: usize = 48 * CACHE_LINE;
const INTO_NEAREST_CACHE: i32 = 0;

/// Fetches as much as the item takes, from a little beyond it. It does no harm if nothing is there.
#[inline(always)]
pub fn beyond<T>(item: *const T) {
    for line in 0..size_of::<T>().div_ceil(CACHE_LINE) {
        let address = item.wrapping_byte_add(LEAD + line * CACHE_LINE);
        branches::prefetch_read_data::<T, INTO_NEAREST_CACHE>(address);
    }
}

/// The same as `list.into_iter()`, for a list that may be long, or is one of many.
#[inline(always)]
pub fn each<T, L: AsRef<[T]> + IntoIterator>(list: L) -> impl Iterator<Item = L::Item> {
    let start = list.as_ref().as_ptr();
    list.into_iter().enumerate().map(move |(index, item)| {
        beyond(start.wrapping_add(index));
        item
    })
}

/// A block, whose lists lie elsewhere in memory.
pub(crate) trait HasLists {
    /// Calls [`start_of`] for each.
    fn fetch_lists(&self);
}

/// Passes scatter the lists of blocks all over memory, so each is asked for by its own address.
#[inline(always)]
pub(crate) fn ahead_in<B: HasLists>(coming: &[B]) {
    const BLOCKS_AHEAD: usize = 8;
    beyond(coming.as_ptr());
    if let Some(block) = coming.get(BLOCKS_AHEAD) {
        block.fetch_lists();
    }
}

/// Fetches the start of a list, which is all of most.
#[inline(always)]
pub(crate) fn start_of<T>(list: &[T]) {
    for offset in (0..size_of_val(list).min(LEAD)).step_by(CACHE_LINE) {
        let address = list.as_ptr().wrapping_byte_add(offset);
        branches::prefetch_read_data::<T, INTO_NEAREST_CACHE>(address);
    }
}

/// The same as `blocks.iter()`.
pub(crate) fn each_block<B: HasLists>(mut rest: &[B]) -> impl Iterator<Item = &B> {
    std::iter::from_fn(move || {
        ahead_in(rest);
        rest.split_off_first()
    })
}

/// The same as `blocks.iter_mut()`.
pub(crate) fn each_block_mut<B: HasLists>(mut rest: &mut [B]) -> impl Iterator<Item = &mut B> {
    std::iter::from_fn(move || {
        ahead_in(rest);
        rest.split_off_first_mut()
    })
}
