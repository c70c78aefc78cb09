//! Reads the numbers of assignment.toml, each within its range.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

pub const LARGEST: f64 = 1e6;

pub fn amount<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    let number = f64::deserialize(input).ok().filter(|number| (0.0..=LARGEST).contains(number));
    number.ok_or_else(|| D::Error::custom("expected a number from 0 to a million"))
}

pub fn above_zero<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    let number = amount(input).ok().filter(|&number| number > 0.0);
    number.ok_or_else(|| D::Error::custom("expected a number above 0, and at most a million"))
}

pub fn per_cent<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    let number = amount(input).ok().filter(|&number| number <= 100.0);
    number.ok_or_else(|| D::Error::custom("expected a number from 0 to 100"))
}

pub fn registers<'de, D: Deserializer<'de>>(input: D) -> Result<Option<u8>, D::Error> {
    let count = u8::deserialize(input).ok().filter(|count| (3..=15).contains(count));
    count.map(Some).ok_or_else(|| D::Error::custom("expected a whole number from 3 to 15"))
}
