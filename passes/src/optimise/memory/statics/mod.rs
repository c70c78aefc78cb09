//! Makes globals of the arrays and the shared variables of functions that cannot recur.
//!
//! This is static allocation. If a function is never on the stack twice, one fixed place will do
//! for each of its variables. Inner functions then need no static link to find them, an array's
//! address is a constant, and later passes can tell every such variable from every other by its
//! name.
//!
//! ```text
//! function main() {                  global main.total[4]
//!   var total: i32 = 0               function main() {
//!   function add(n: i32) {             function add(n: i32) {
//!     set total = n                      store i32 (global main.total) = n
//!   }                                  }
//! }                                  }
//! ```
//!
//! A global starts as zeros, so a declaration that runs only once need not clear it. A variable
//! that a closure may keep is new each time that it is declared, and so moves only if that happens
//! once.
//!
//! The collector searches the globals, so a function that returns wipes any that may hold an
//! address.

mod allocate;
mod census;
mod rewrite;
mod wipe;

use dana_ir::core::*;
use dana_ir::scalar::Global;

use self::allocate::allocate;
use self::census::Census;
use self::rewrite::rewrite;

pub fn statics(program: Program<Desugared>) -> Program<Desugared> {
    let census = Census::of(&program);
    let statics = allocate(&program, &census);
    let mut program = rewrite(program, &census, &statics);
    for moved in statics.values() {
        let global = Global { name: moved.global, size: moved.size, bytes: Default::default() };
        program.globals.push(global);
    }
    program
}
