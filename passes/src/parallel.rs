//! Once functions are flat, most passes treat each on its own, and can treat several at once.

use std::sync::LazyLock;

use dana_ir::limits::COMPILER_STACK;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// Below this many functions, starting threads costs more than it saves.
const WORTH_THREADS: usize = 64;

static POOL: LazyLock<Option<ThreadPool>> =
    LazyLock::new(|| ThreadPoolBuilder::new().stack_size(COMPILER_STACK).build().ok());

/// Applies the pass to each function, and keeps their order.
pub fn each_function<A: Send, B: Send>(functions: Vec<A>, pass: impl Fn(A) -> B + Send + Sync) -> Vec<B> {
    match (functions.len() >= WORTH_THREADS).then(|| POOL.as_ref()).flatten() {
        Some(pool) => pool.install(|| functions.into_par_iter().map(pass).collect()),
        None => functions.into_iter().map(pass).collect(),
    }
}
