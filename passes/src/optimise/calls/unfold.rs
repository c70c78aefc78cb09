//! Inlines a small recursive function into itself, a few levels deep.
//!
//! This is *recursive inlining*. Most calls of such a function are near the leaves, where there is
//! little to do but make a frame and return. Unfolded, one call does the work of several levels,
//! and tests for a leaf before calling.
//!
//! ```text
//! f(n): if n = 0: return 1            f(n): if n = 0: return 1
//!       return g(f(n - 1))                  if n - 1 = 0: return g(1)
//!                                           return g(g(f(n - 2)))
//! ```

use dana_ir::cfg::*;

use crate::analysis::definitions::size_of;
use crate::optimise::edit::{arrange, prepare, splice_calls};

/// How large a function may become, and how many levels it may gain.
const LARGEST: usize = 160;
const DEEPEST: usize = 3;

/// How many instructions the whole program may gain.
const BUDGET: usize = 2000;

pub fn unfold(mut program: Program<Ssa>) -> Program<Ssa> {
    let mut budget = BUDGET;
    for function in &mut program.functions {
        if function.slots.is_empty() && function.calls_of(function.name) > 0 {
            inline_into_itself(function, &mut budget);
        }
    }
    program
}

fn inline_into_itself(function: &mut Function<Ssa>, budget: &mut usize) {
    prepare(function);
    let original = function.clone();
    for _ in 0..DEEPEST {
        let growth = function.calls_of(original.name) * size_of(&original.blocks);
        if growth > *budget || size_of(&function.blocks) + growth > LARGEST {
            break;
        }
        *budget -= growth;
        splice_calls(
            function,
            |callee, _| {
                if callee == original.name { Some(&original) } else { None }
            },
        );
    }
    arrange(function);
}
