//! Arithmetic with twice the precision of a float, on a number kept as the sum of two.
//!
//! It rests on the fact that the rounding error of a sum or a product is itself a float, and that a few
//! more ordinary operations find it exactly.

use core::ops::{Add, Div, Mul, Neg, Sub};

/// The nearest float to the number, and what is left over.
#[derive(Clone, Copy)]
pub struct Pair(pub f64, pub f64);

impl Pair {
    pub const fn of(value: f64) -> Pair {
        Pair(value, 0.0)
    }

    /// The exact sum.
    pub const fn sum(a: f64, b: f64) -> Pair {
        let sum = a + b;
        let b_part = sum - a;
        Pair(sum, (a - (sum - b_part)) + (b - b_part))
    }

    /// The exact sum, where the first is known to be the larger.
    const fn ordered_sum(large: f64, small: f64) -> Pair {
        let sum = large + small;
        Pair(sum, small - (sum - large))
    }

    /// The exact product: halves of 26 bits multiply without rounding.
    const fn product(a: f64, b: f64) -> Pair {
        let (product, Pair(a_high, a_low), Pair(b_high, b_low)) = (a * b, halves(a), halves(b));
        Pair(product, a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low)
    }

    /// As in long division: the second float is the quotient of what the first leaves.
    pub const fn over(self, divisor: Pair) -> Pair {
        let first = self.0 / divisor.0;
        let taken = Pair::product(first, divisor.0);
        Pair::ordered_sum(
            first,
            (self.0 - taken.0 - taken.1 + self.1 - first * divisor.1) / divisor.0,
        )
    }
}

const fn halves(value: f64) -> Pair {
    let spread = value * ((1 << 27) + 1) as f64;
    let high = spread - (spread - value);
    Pair(high, value - high)
}

impl Add for Pair {
    type Output = Pair;

    fn add(self, other: Pair) -> Pair {
        let (high, low) = (Pair::sum(self.0, other.0), Pair::sum(self.1, other.1));
        let so_far = Pair::ordered_sum(high.0, high.1 + low.0);
        Pair::ordered_sum(so_far.0, so_far.1 + low.1)
    }
}

impl Neg for Pair {
    type Output = Pair;

    fn neg(self) -> Pair {
        Pair(-self.0, -self.1)
    }
}

impl Sub for Pair {
    type Output = Pair;

    fn sub(self, other: Pair) -> Pair {
        self + -other
    }
}

impl Mul for Pair {
    type Output = Pair;

    fn mul(self, other: Pair) -> Pair {
        let high = Pair::product(self.0, other.0);
        Pair::ordered_sum(high.0, high.1 + (self.0 * other.1 + self.1 * other.0))
    }
}

impl Div for Pair {
    type Output = Pair;

    fn div(self, divisor: Pair) -> Pair {
        self.over(divisor)
    }
}
