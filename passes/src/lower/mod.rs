//! From Core to a control-flow graph. Each pass takes away one thing that a machine does not have.

mod arrays;
mod boxes;
mod captures;
mod cfg;
mod checks;
mod closures;
mod conditions;
pub(crate) mod fresh;
mod loops;
mod slots;

pub use arrays::arrays;
pub use boxes::boxes;
pub use captures::captures;
pub use cfg::cfg;
pub use checks::checks;
pub use closures::closures;
pub use conditions::conditions;
pub use loops::loops;
pub use slots::slots;
