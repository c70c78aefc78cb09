//! The values of numbers. One that is too large is reported, and then counts as zero.

use std::ops::Range;

use dana_ir::syntax::Float;
use dana_ir::tokens::{Kind, Raw};

use super::state::Scanner;
use crate::front::shared::codes;

impl Scanner<'_> {
    /// A decimal constant, of at most `largest`.
    pub fn integer(&mut self, bytes: Range<usize>, largest: u64) -> Kind<Raw> {
        match self.text(bytes.clone()).parse() {
            Ok(value) if value <= largest => Kind::Int(value),
            _ => {
                self.too_large(bytes, format!("the largest is {largest}"));
                Kind::Int(0)
            }
        }
    }

    /// A decimal constant with a point or an exponent, which must fit in a 64-bit float.
    pub fn real(&mut self, bytes: Range<usize>) -> Kind<Raw> {
        match self.text(bytes.clone()).parse::<Float>() {
            Ok(value) if value.get().is_finite() => Kind::Real(value),
            _ => {
                self.too_large(bytes, format!("the largest is about {:.1e}", f64::MAX));
                Kind::Real(Float::new(0.0))
            }
        }
    }

    fn too_large(&mut self, bytes: Range<usize>, label: String) {
        self.error(&codes::NUMBER_TOO_LARGE, bytes, "this number is too large").label(label);
    }
}
