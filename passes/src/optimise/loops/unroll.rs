//! Gives a short counted loop a twin that does several times round for each test.
//!
//! In a loop of a few instructions, counting and branching are much of the work. The unrolled loop
//! runs while the counter is far enough from its limit; the original then does the last few
//! iterations, as the *remainder loop*.
//!
//! ```text
//! loop:                              while i < n - 4:
//!   a[i] := 0; i := i + 1              a[i] := 0; a[i+1] := 0; a[i+2] := 0; a[i+3] := 0
//!   if i >= n: break                   i := i + 4
//!                                    loop:
//!                                      a[i] := 0; i := i + 1
//!                                      if i >= n: break
//! ```

use dana_ir::Name;
use dana_ir::cfg::*;
use dana_ir::scalar::{BinaryOp, Relation};

use crate::analysis::control_flow::ControlFlow;
use crate::analysis::counters::{SimpleLoop, Test};
use crate::analysis::definitions::{Definitions, defining_blocks, makes_calls};
use crate::optimise::edit::{Builder, Labels, each, jump, with_preheaders};
use crate::optimise::ssa::restore_ssa;

/// The *unroll factor*: how many copies of the body the unrolled loop has.
const FACTOR: i64 = 4;
const FEWEST_TRIPS: i64 = 8 * FACTOR;

/// The longest body for which counting matters.
const LONGEST: usize = 14;

pub fn unroll(program: Program<Ssa>) -> Program<Ssa> {
    each(program, |function, flow| {
        if !flow.loops().any(|body| is_short(&function.blocks[body])) {
            return;
        }
        let flow = &with_preheaders(function, flow);
        let mut labels = Labels::avoiding(&function.blocks);
        for counted_loop in find_counted_loops(function, flow) {
            add_unrolled_loop(function, counted_loop, &mut labels);
        }
        if function.blocks.len() > flow.cfg.block_count() {
            restore_ssa(function);
        }
    })
}

fn is_short(body: &[Block<Ssa>]) -> bool {
    body.len() == 1 && body[0].code.len() <= LONGEST && !makes_calls(body)
}

/// A loop of one block, that runs until an induction variable reaches an invariant limit.
struct CountedLoop {
    simple_loop: SimpleLoop,
    test: Test,
}

fn find_counted_loops(function: &Function<Ssa>, flow: &ControlFlow) -> Vec<CountedLoop> {
    let definitions = Definitions::of(function);
    let defined_in = defining_blocks(function);
    let blocks = &function.blocks;
    let mut counted_loops = Vec::new();
    for body in flow.loops() {
        if is_short(&blocks[body])
            && let Some(simple_loop) = SimpleLoop::of(body, blocks, flow, &definitions)
            && let Some(test) = simple_loop.test(blocks)
            && body.is_invariant(test.limit, &defined_in)
            && test.trip_count().is_none_or(|trips| trips >= FEWEST_TRIPS)
            && test.counter.parameter.ty.bits() >= 32
        {
            counted_loops.push(CountedLoop { simple_loop, test });
        }
    }
    counted_loops
}

/// Puts a guard and the copies between the preheader and the loop, which becomes the remainder.
fn add_unrolled_loop(function: &mut Function<Ssa>, counted_loop: CountedLoop, labels: &mut Labels) {
    let Function { blocks, temps, .. } = function;
    let SimpleLoop { entry: preheader, latch, firsts, nexts, .. } = counted_loop.simple_loop;
    let Test { counter, relation, limit } = counted_loop.test;
    let remainder = blocks[latch].clone();
    let ty = counter.parameter.ty;
    let loc = remainder.exit.loc();
    let copies: Vec<Name> = (0..FACTOR).map(|_| labels.fresh(remainder.label)).collect();
    let guard = labels.fresh(Name::new("far"));

    // The preheader computes where the unrolled loop must stop, and tests that this did not wrap.
    let margin = Operand::Int(FACTOR * counter.step);
    let code = &mut blocks[preheader].code;
    let mut builder = Builder { code, temps, stem: Name::new("stop"), loc };
    let stop = builder.binary(ty, limit, BinaryOp::Sub, margin);
    let fits = Comparison { ty, left: limit, relation: Relation::DifferenceFits, right: margin };
    let otherwise = Target { label: remainder.label, arguments: firsts.clone() };
    blocks[preheader].exit = Exit::Branch { comparison: fits, then: guard.into(), otherwise, loc };

    // The guard and the last copy both choose between the unrolled loop and the remainder.
    let choose_loop = |count: Operand, arguments: &[Operand]| Exit::Branch {
        comparison: Comparison { ty, left: count, relation, right: stop },
        then: Target { label: copies[0], arguments: arguments.to_vec() },
        otherwise: Target { label: remainder.label, arguments: arguments.to_vec() },
        loc,
    };
    let exit = choose_loop(counter.first, &firsts);
    blocks.push(Block { label: guard, parameters: Vec::new(), code: Vec::new(), exit });
    for (number, &label) in copies.iter().enumerate() {
        let exit = match copies.get(number + 1) {
            Some(&next_copy) => jump(next_copy, nexts.clone(), loc),
            None => choose_loop(counter.next, &nexts),
        };
        blocks.push(Block { label, exit, ..remainder.clone() });
    }
}
