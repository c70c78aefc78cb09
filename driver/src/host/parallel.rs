//! Puts more than one core to work, where there is enough to do. The result is the same either way.

use std::sync::{LazyLock, OnceLock};

use dana_ir::limits::COMPILER_STACK;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

static MOST_THREADS: OnceLock<usize> = OnceLock::new();

/// For a process that cannot afford a stack for each core. It has no effect once there are threads.
pub fn limit_threads(count: usize) {
    _ = MOST_THREADS.set(count);
}

/// The calling thread takes a share of the work, since the program is in its cache and its heap.
static POOL: LazyLock<Option<ThreadPool>> = LazyLock::new(|| {
    let mut builder = ThreadPoolBuilder::new().use_current_thread().stack_size(COMPILER_STACK);
    if let Some(&count) = MOST_THREADS.get() {
        builder = builder.num_threads(count);
    }
    let pool = builder.build().ok();
    pool.filter(|pool| pool.current_num_threads() > 1)
});

/// Does the work on each item, and keeps their order.
pub fn in_parallel<A: Send, B: Send>(items: Vec<A>, work: impl Fn(A) -> B + Send + Sync) -> Vec<B> {
    // Short runs, or those that follow a huge function would have to wait for it.
    let run = items.len().div_ceil(128);
    match (items.len() > 1).then(|| POOL.as_ref()).flatten() {
        Some(pool) => pool.install(|| items.into_par_iter().with_max_len(run).map(work).collect()),
        None => items.into_iter().map(work).collect(),
    }
}
