//! Asks the processor for memory a little before a traversal gets there. This changes only the
//! speed, and only the code that `#[derive(Walk)]` writes uses it.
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
