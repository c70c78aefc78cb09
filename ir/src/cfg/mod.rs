//! Three-address code in a control-flow graph.
//!
//! ```text
//! function abs(%n: i32) -> i32 {
//! start:
//!   branch i32 %n < 0 then negative else done
//! negative:
//!   %n: i32 = neg %n
//!   jump done
//! done:
//!   return %n
//! }
//! ```
//!
//! A function starts in its first block, which nothing jumps to. A temporary has one type, and is
//! assigned on every path before it is read. Operations mean what they do in Core.

mod forms;
mod operands;
mod queries;
pub(crate) mod verify;

pub use forms::*;
pub use operands::Operands;
