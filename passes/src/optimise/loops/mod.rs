//! Optimisers of loops.

mod carry;
mod flatten;
mod hoist;
mod loop_variables;
mod peel;
mod reassociate;
mod rotate;
mod strides;
mod unroll;

pub use carry::carry;
pub use flatten::flatten;
pub use hoist::hoist;
pub use loop_variables::loop_variables;
pub use peel::peel;
pub use reassociate::reassociate;
pub use rotate::rotate;
pub use strides::strides;
pub use unroll::unroll;
