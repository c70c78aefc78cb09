//! Does a list of jobs on several threads, each with the stack that the compiler needs.

use std::num::NonZero;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use crate::host::address_space::Shares;
use crate::host::stack::with_large_stack;

/// The results are in the order of the items. Without a number of workers, there is one for each
/// core. There are never more than the address space has room for.
pub fn map<T: Sync, R: Send + Sync>(
    items: &[T],
    workers: Option<NonZero<usize>>,
    job: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let workers = workers.or(thread::available_parallelism().ok()).map_or(1, NonZero::get);
    let workers = Shares::of_limit().map_or(workers, |shares| workers.min(shares.workers));
    let next = AtomicUsize::new(0);
    let results = items.iter().map(|_| OnceLock::new()).collect::<Vec<_>>();
    let work = || {
        let claims = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        for index in claims.take_while(|&index| index < items.len()) {
            results[index].get_or_init(|| job(&items[index]));
        }
    };
    thread::scope(|scope| {
        // This thread is a worker too, so the jobs get done even if the system refuses us any
        // other.
        for _ in 1..workers.min(items.len()) {
            _ = thread::Builder::new().spawn_scoped(scope, || with_large_stack(work));
        }
        with_large_stack(work);
    });
    results.into_iter().filter_map(OnceLock::into_inner).collect()
}
