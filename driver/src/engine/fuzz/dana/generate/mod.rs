//! Writes a random Dana program that is well typed, and that ends.
//!
//! It ends because every loop counts with a variable that nothing else assigns, and every recursive
//! call hands down a smaller `depth` under `if depth > 0`. Indices and divisors are kept legal, but
//! for a few in the programs that may fail.

mod expressions;
mod scope;
mod statements;
mod units;

use fastrand::Rng;

use self::scope::Generator;

pub fn program(random: &mut Rng, may_fail: bool) -> String {
    Generator::new(random, may_fail).main()
}
