//! Sine, cosine, logarithm and arc tangent.
//!
//! They come from the `libm` crate, and never from the host's C library, so that every executable
//! and every interpreter gives the same bits.

use super::Library;
use crate::machine::Machine;

impl<M: Machine> Library<M> {
    /// Of an angle in radians.
    pub fn sine(&mut self, angle: f64) -> f64 {
        canonical(libm::sin(angle))
    }

    /// Of an angle in radians.
    pub fn cosine(&mut self, angle: f64) -> f64 {
        canonical(libm::cos(angle))
    }

    /// The natural logarithm.
    pub fn logarithm(&mut self, x: f64) -> f64 {
        canonical(libm::log(x))
    }

    /// The angle of the point (x, y), from -π to π. Zeros and infinities go as for C's `atan2`.
    pub fn arc_tangent(&mut self, y: f64, x: f64) -> f64 {
        canonical(libm::atan2(y, x))
    }
}

/// The bits of a NaN that arithmetic makes depend on the processor and on the optimiser.
fn canonical(result: f64) -> f64 {
    if result.is_nan() { f64::NAN } else { result }
}
