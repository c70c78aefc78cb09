//! Gives a short counted loop a twin that does several times round for each test.
//!
//! In a loop of a few instructions, counting and branching are much of the work. The twin runs while
//! the counter is far enough from its limit; the loop itself then does the last few times.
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

use crate::analysis::counters::{SimpleLoop, Test};
use crate::analysis::definitions::{Definitions, defining_blocks};
use crate::optimise::edit::{Builder, Labels, each, jump, with_preheaders};
use crate::optimise::ssa::restore_ssa;

const COPIES: i64 = 4;
const FEWEST_TRIPS: i64 = 8 * COPIES;

/// The longest body for which counting matters.
const LONGEST: usize = 14;

pub fn unroll(program: Program<Ssa>) -> Program<Ssa> {
    each(program, |function, flow| {
        if !flow.loops().any(|body| is_short(&function.blocks[body])) {
            return;
        }
        let flow = &with_preheaders(function, flow);
        let (definitions, defined_in) = (Definitions::of(function), defining_blocks(function));
        let (mut labels, blocks) = (Labels::avoiding(&function.blocks), &function.blocks);
        let counted = flow.loops().filter(|&body| is_short(&blocks[body])).filter_map(|body| {
            let simple_loop = SimpleLoop::of(body, blocks, flow, &definitions)?;
            let test = simple_loop.test(blocks).filter(|it| {
                it.limit.temp().is_none_or(|temp| defined_in[temp] < simple_loop.latch)
            })?;
            let is_long = test.trip_count().is_none_or(|trips| trips >= FEWEST_TRIPS);
            (is_long && test.counter.parameter.ty.bits() >= 32).then_some((simple_loop, test))
        });
        for (simple_loop, test) in counted.collect::<Vec<_>>() {
            add_twin(function, &simple_loop, test, &mut labels);
        }
        if function.blocks.len() > flow.cfg.block_count() {
            restore_ssa(function);
        }
    })
}

fn is_short(body: &[Block<Ssa>]) -> bool {
    matches!(body, [only] if only.code.len() <= LONGEST && only.code.iter().all(|inst| inst.call().is_none()))
}

fn add_twin(
    function: &mut Function<Ssa>,
    simple_loop: &SimpleLoop,
    Test { counter, relation, limit }: Test,
    labels: &mut Labels,
) {
    let Function { blocks, temps, .. } = function;
    let (body, ty, loc) = (
        blocks[simple_loop.latch].clone(),
        counter.parameter.ty,
        blocks[simple_loop.latch].exit.loc(),
    );
    let arguments = |from: &Block<Ssa>| {
        from.exit.targets().find(|it| it.label == body.label).map(|it| it.arguments.clone())
    };
    let (Some(first), Some(again)) = (arguments(&blocks[simple_loop.entry]), arguments(&body))
    else {
        return;
    };
    let copies: Vec<Name> = (0..COPIES).map(|_| labels.fresh(body.label)).collect();

    let margin = Operand::Int(COPIES * counter.step);
    let mut builder =
        Builder { code: &mut blocks[simple_loop.entry].code, temps, stem: Name::new("stop"), loc };
    let stop = builder.binary(ty, limit, BinaryOp::Sub, margin);
    let go_on = |comparison, to: Name, arguments: &Vec<Operand>| Exit::Branch {
        comparison,
        then: Target { label: to, arguments: arguments.clone() },
        otherwise: Target { label: body.label, arguments: arguments.clone() },
        loc,
    };
    let is_far = |left| Comparison { ty, left, relation, right: stop };

    // A limit at the very end of the integers leaves no room for the margin.
    let (guard, has_room) = (
        labels.fresh(Name::new("far")),
        Comparison { ty, left: limit, relation: Relation::DifferenceFits, right: margin },
    );
    blocks[simple_loop.entry].exit = go_on(has_room, guard, &first);
    blocks[simple_loop.entry].exit.targets_mut().take(1).for_each(|then| then.arguments.clear());
    blocks.push(Block {
        label: guard,
        parameters: Vec::new(),
        code: Vec::new(),
        exit: go_on(is_far(counter.first), copies[0], &first),
    });
    for (index, &label) in copies.iter().enumerate() {
        let exit = match copies.get(index + 1) {
            Some(&next) => jump(next, again.clone(), loc),
            None => go_on(is_far(counter.next), copies[0], &again),
        };
        blocks.push(Block { label, exit, ..body.clone() });
    }
}
