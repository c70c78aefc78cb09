//! Floating-point constants, which are read before it is known whether they are `f32` or `f64`.
//!
//! Rounding a decimal to an `f64` and that to an `f32` nearly always gives the nearest `f32`. It
//! fails only if the first rounding lands just halfway between two `f32`s: the second then breaks
//! the tie towards the even one, though the decimal may have been nearer to the odd one.
//! `16777217.0000000001` is such a number. So a constant remembers if it *leans* that way, and is
//! written with enough digits to show it.

use std::num::ParseFloatError;
use std::str::FromStr;

use super::quoting::spell_float;

/// A floating-point constant. Two are equal when their bits are, so it can be a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Float(u64);

/// A constant that leans is kept inside a NaN that starts with these bits, so that operands stay
/// small. It fits, because an `f64` halfway between two `f32`s ends in 28 zeros.
const LEANING: u64 = u64::MAX << (64 - ZEROS);
const ZEROS: u32 = 28;

impl Float {
    pub fn new(value: f64) -> Float {
        Float(if value.is_nan() { f64::NAN } else { value }.to_bits())
    }

    /// The nearest `f64`.
    pub fn get(self) -> f64 {
        f64::from_bits(if self.leans() { self.0 << ZEROS } else { self.0 })
    }

    /// The nearest `f32`, which `get() as f32` is not always.
    pub fn single(self) -> f32 {
        let even = self.get() as f32;
        match self.leans() {
            false => even,
            true if f64::from(even) < self.get() => even.next_up(),
            true => even.next_down(),
        }
    }

    pub(super) fn leans(self) -> bool {
        self.0 & LEANING == LEANING
    }

    /// Digits that read back as the same constant.
    pub(super) fn spelling(self) -> String {
        let shortest = spell_float(self.get());
        if shortest.parse() == Ok(self) {
            return shortest;
        }
        // A tie has at most 113 digits. Twenty more are beyond what an `f64` can tell apart.
        let exact = format!("{:.120e}", self.get());
        let (digits, exponent) = exact.split_once('e').expect("the format has an exponent");
        let digits = digits.trim_end_matches('0');
        if !self.leans() {
            return format!("{digits}0e{exponent}");
        }
        if f64::from(self.single().abs()) > self.get().abs() {
            return format!("{digits}{}1e{exponent}", "0".repeat(20));
        }
        let (before, rest) = digits.split_at(digits.trim_end_matches('.').len() - 1);
        let lowered = char::from(rest.as_bytes()[0] - 1);
        format!("{before}{lowered}{}{}e{exponent}", &rest[1..], "9".repeat(20))
    }
}

impl FromStr for Float {
    type Err = ParseFloatError;

    fn from_str(text: &str) -> Result<Float, ParseFloatError> {
        let double: f64 = text.parse()?;
        let leans = !double.is_nan() && text.parse::<f32>()? != double as f32;
        Ok(if leans { Float(LEANING | double.to_bits() >> ZEROS) } else { Float::new(double) })
    }
}
