//! Sine, cosine, logarithm and arc tangent.
//!
//! Each brings its argument close to zero, where a power series is quick, and sums that to about 100 bits.
//! So the result is the float nearest the true one, unless that lies within 2⁻¹⁰⁰ or so of halfway between two.

mod pair;
mod reduce;

use core::f64::consts::{FRAC_PI_4, LN_2, SQRT_2};

use self::pair::Pair;
use self::reduce::{RIGHT_ANGLE, reduce};
use super::Library;
use crate::machine::Machine;

const LOGARITHM_OF_2: Pair = Pair(LN_2, 2.3190468138462996e-17);

/// The arc tangents of 0, 1/4, 1/2, 3/4 and 1.
const ARC_TANGENTS: [Pair; 5] = [
    Pair::of(0.0),
    Pair(0.24497866312686414, 1.0698755618734451e-17),
    Pair(0.4636476090008061, 2.2698777452961687e-17),
    Pair(0.6435011087932844, 1.5834785051444286e-17),
    Pair(FRAC_PI_4, 3.061616997868383e-17),
];

/// 1/0!, 1/2!, 1/4!, …
const COSINE: [Pair; 15] = reciprocal_factorials(0);
/// 1/1!, 1/3!, 1/5!, …
const SINE: [Pair; 15] = reciprocal_factorials(1);
/// 1/1, 1/3, 1/5, …
const ODD: [Pair; 21] = {
    let (mut terms, mut index) = ([Pair::of(1.0); _], 0);
    while index < terms.len() {
        terms[index] = terms[index].over(Pair::of((2 * index + 1) as f64));
        index += 1;
    }
    terms
};

impl<M: Machine> Library<M> {
    /// Of an angle in radians.
    pub fn sine(&mut self, angle: f64) -> f64 {
        let sine = turned_sine(angle.abs(), 0);
        if angle.is_sign_negative() && !sine.is_nan() { -sine } else { sine }
    }

    /// Of an angle in radians.
    pub fn cosine(&mut self, angle: f64) -> f64 {
        turned_sine(angle.abs(), 1)
    }

    /// The natural logarithm: that of a power of two, and then ln((1 + s) / (1 - s)) = 2(s + s³/3 + s⁵/5 + …).
    pub fn logarithm(&mut self, x: f64) -> f64 {
        let (x, mut exponent) = match x {
            0.0 => return f64::NEG_INFINITY,
            f64::INFINITY => return x,
            f64::MIN_POSITIVE.. => (x, 0),
            0.0.. => (x * power_of_two(64), -64),
            _ => return f64::NAN,
        };
        exponent += (x.to_bits() >> 52) as i32 - 1023;
        let mut rest = f64::from_bits(x.to_bits() & ((1 << 52) - 1) | 1f64.to_bits());
        if rest > SQRT_2 {
            (rest, exponent) = (rest / 2.0, exponent + 1);
        }
        let (whole, s) = (
            LOGARITHM_OF_2 * Pair::of(exponent.into()),
            Pair::of(rest - 1.0) / Pair::sum(rest, 1.0),
        );
        rounded(|exact| whole + Pair(2.0 * s.0, 2.0 * s.1) * series(&ODD, s * s, exact))
    }

    /// The angle of the point (x, y), from -π to π. Zeros and infinities go as for C's `atan2`.
    pub fn arc_tangent(&mut self, y: f64, x: f64) -> f64 {
        if x.is_nan() || y.is_nan() {
            return f64::NAN;
        }
        let is_steep = y.abs() > x.abs();
        let slope = if is_steep { ratio(x.abs(), y.abs()) } else { ratio(y.abs(), x.abs()) };
        // atan(slope) = atan(near) + atan(t), and atan(t) = t - t³/3 + t⁵/5 - …
        let quarters = (4.0 * slope.0 + 0.5) as usize;
        let near = Pair::of(quarters as f64 / 4.0);
        let t = (slope - near) / (Pair::of(1.0) + slope * near);
        let angle = rounded(|exact| {
            let angle = ARC_TANGENTS[quarters] + t * series(&ODD, -(t * t), exact);
            let angle = if is_steep { RIGHT_ANGLE - angle } else { angle };
            if x.is_sign_negative() { RIGHT_ANGLE + RIGHT_ANGLE - angle } else { angle }
        });
        angle.copysign(y)
    }
}

/// The sine of an angle that is not negative, plus some right angles.
fn turned_sine(angle: f64, right_angles: u64) -> f64 {
    if !angle.is_finite() {
        return f64::NAN;
    }
    let (quadrant, r) = reduce(angle);
    let (quadrant, square) = ((quadrant + right_angles) % 4, -(r * r));
    let size = match quadrant % 2 {
        0 => rounded(|exact| r * series(&SINE, square, exact)),
        _ => rounded(|exact| series(&COSINE, square, exact)),
    };
    if quadrant < 2 { size } else { -size }
}

/// The quotient of two sizes, of which the first is no larger.
fn ratio(small: f64, large: f64) -> Pair {
    if small == large {
        return Pair::of(if large == 0.0 { 0.0 } else { 1.0 });
    }
    if small / large < power_of_two(-60) {
        return Pair::of(small / large); // It is its own arc tangent, to 120 bits.
    }
    // The steps of a pair's division must neither overflow nor underflow.
    let scale = power_of_two(if large > 1.0 { -500 } else { 500 });
    Pair::of(small * scale) / Pair::of(large * scale)
}

/// Most results round the same way whatever the late terms' last bits are, so try first with only four
/// terms in pairs. In all our series the others come to less than 2⁻¹⁷ of the sum.
fn rounded(sum: impl Fn(usize) -> Pair) -> f64 {
    let Pair(high, low) = sum(4);
    let doubt = high * power_of_two(-65);
    if high + (low + doubt) == high + (low - doubt) { high } else { sum(usize::MAX).0 }
}

/// c₀ + c₁x + c₂x² + … by Horner's rule, with only the first `exact` terms in pairs.
fn series(coefficients: &[Pair], x: Pair, exact: usize) -> Pair {
    let (early, late) = coefficients.split_at(exact.min(coefficients.len()));
    let tail = late.iter().rfold(0.0, |sum, coefficient| sum * x.0 + coefficient.0);
    early.iter().rfold(Pair::of(tail), |sum, &coefficient| sum * x + coefficient)
}

const fn reciprocal_factorials(first: usize) -> [Pair; 15] {
    let (mut terms, mut index) = ([Pair::of(1.0); _], 1);
    while index < terms.len() {
        let n = first + 2 * index;
        terms[index] = terms[index - 1].over(Pair::of((n * (n - 1)) as f64));
        index += 1;
    }
    terms
}

const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}
