//! Core: the one small tree language that every front end ends in.
//!
//! ```text
//! function twice(n: i32) -> i32 {
//!   var result: i32 = (* i32 n 2)
//!   return result
//! }
//! ```
//!
//! - Operands are evaluated in the order in which they are written.
//! - Every operation names its type, and a constant takes the type that its place expects.
//! - A variable is visible from its declaration to the end of its block, in nested functions too.
//!   No two variables of one function share a name, and a function's own hide those around it.
//! - No two functions share a name. A nested function is visible in the whole of its parent.
//! - A variable is new each time its declaration runs, and `(closure f)` captures it by reference.
//!   So every outer variable that `f` needs, for itself or for a function that it calls or
//!   contains, must be visible where the closure is made. A closure that refers to itself takes a
//!   `var`, then a `set`.
//! - Labels belong to their function, and no two there share a name. A jump may leave blocks, but
//!   may not enter one, nor leave the `do` expression that it is in.
//! - A function with a result does not reach its end.

mod batches;
mod build;
pub(crate) mod escapes;
mod forms;
mod heading;
pub(crate) mod outline;
mod stages;
pub(crate) mod verify;

pub use forms::*;
pub use heading::*;
pub use stages::*;
