//! Puts more than one core to work, where there is enough to do. The result is the same either way.

use std::sync::{LazyLock, OnceLock};

use dana_ir::limits::COMPILER_STACK;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::engine::platform::{Bare, Job, Platform};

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

pub fn run_jobs(jobs: Vec<Job>) {
    // One job is not worth starting the threads for.
    if jobs.len() > 1
        && let Some(pool) = POOL.as_ref()
    {
        // A core takes few jobs at a time, or those that follow a huge function would wait for it.
        let at_a_time = jobs.len().div_ceil(128);
        pool.install(|| jobs.into_par_iter().with_max_len(at_a_time).for_each(|job| job()));
    } else {
        Bare.run_jobs(jobs);
    }
}
