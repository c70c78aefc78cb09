//! Translates Dana into Core, the one language that the rest of the compiler knows.
//!
//! What Dana leaves to be understood, Core spells out. A `ref` parameter is an address, loaded from
//! and stored to. An array is passed as its address, and its length too if the parameter is open.
//! Variables are set to zero, and each operator says how wide it is and whether it is signed.
//!
//! ```text
//! def bump(n as ref int) {        function bump(n: i64) {
//!   set n := (+ n 1)                store i32 n = (+ i32 (load i32 n) 1)
//! }                               }
//! ```

mod calls;
mod context;
mod expressions;
mod operators;
mod statements;
mod units;

use dana_ir::{core, dana};

use self::context::Desugar;

pub fn desugar(program: dana::Program<dana::Typed>) -> core::Program<core::Desugared> {
    let mut desugar = Desugar::new(&program.main.header);
    let main = desugar.unit(program.main);
    core::Program { entry: main.name, globals: desugar.strings, functions: vec![main] }
}
