//! Replaces a multiple of a loop's counter by a second counter: strength reduction.
//!
//! If `%k` grows by one each time round, then `%k * 400` grows by 400, and adding is cheaper than
//! multiplying. This is what walking down a column of a matrix needs.
//!
//! ```text
//! loop(%k: i32):                     loop(%k: i32, %row.1: i64):
//!   %w: i64 = zero-extend i32 %k       %row: i64 = %row.1
//!   %row: i64 = %w * 400               …
//!   …                                  %row.2: i64 = %row.1 + 400
//! ```
//!
//! A widened counter qualifies only if it is never negative, or widening would make it leap.

use dana_ir::Temp;
use dana_ir::cfg::*;
use dana_ir::scalar::{BinaryOp, Conversion, Type};

use crate::analysis::counters::{Counter, SimpleLoop};
use crate::analysis::definitions::{Definitions, defining_blocks};
use crate::analysis::ranges::Ranges;
use crate::optimise::edit::{Builder, each, with_preheaders};

/// Each new counter takes a register.
const MOST_PER_LOOP: usize = 3;

pub fn strides(program: Program<Ssa>) -> Program<Ssa> {
    each(program, |function, flow| {
        if flow.innermost_loops().next().is_none() {
            return;
        }
        let flow = &with_preheaders(function, flow);
        let (known, defined_in, blocks) =
            (Definitions::of(function), defining_blocks(function), &function.blocks);
        let ranges = std::cell::LazyCell::new(|| Ranges::everywhere(function, flow));
        let mut found = Vec::new();
        for simple_loop in
            flow.innermost_loops().filter_map(|body| SimpleLoop::of(body, blocks, flow, &known))
        {
            let widened_counter = |operand| {
                let (narrow, ty) = known.converted(operand, Conversion::ZeroExtend)?;
                simple_loop
                    .counter(narrow)
                    .filter(|_| ty == Type::I32 && ranges.interval(narrow, ty).is_natural())
            };
            let is_worthwhile = |factor: Operand| match factor {
                Operand::Temp(temp) => defined_in[temp] < simple_loop.body.header,
                other => !matches!(other, Operand::Int(2 | 4 | 8)), // An address does those for nothing.
            };
            let always = simple_loop
                .body
                .blocks()
                .filter(|&index| flow.always_runs(index, simple_loop.body));
            let multiples = always.flat_map(|index| &blocks[index].code).filter_map(|inst| {
                let Parameter { temp, ty } = inst.dest()?;
                let (left, right) = known.binary(Operand::Temp(temp), BinaryOp::Mul)?;
                [(left, right), (right, left)]
                    .into_iter()
                    .filter(|it| is_worthwhile(it.1))
                    .find_map(|(operand, factor)| {
                        Some(Multiple {
                            temp,
                            ty,
                            counter: simple_loop
                                .counter(operand)
                                .or_else(|| widened_counter(operand))?,
                            factor,
                        })
                    })
            });
            let multiples: Vec<Multiple> = multiples.take(MOST_PER_LOOP).collect();
            found.push((simple_loop, multiples));
        }
        drop(ranges);
        for (simple_loop, multiples) in found {
            multiples
                .into_iter()
                .for_each(|multiple| add_counter(function, &simple_loop, multiple));
        }
    })
}

struct Multiple {
    temp: Temp,
    ty: Type,
    counter: Counter,
    factor: Operand,
}

fn add_counter(
    function: &mut Function<Ssa>,
    simple_loop: &SimpleLoop,
    Multiple { temp, ty, counter, factor }: Multiple,
) {
    let Function { blocks, temps, .. } = function;
    let (header, stem, loc) = (
        blocks[simple_loop.body.header].label,
        temps.name(temp),
        blocks[simple_loop.latch].exit.loc(),
    );
    let parameter = temps.fresh(stem);
    blocks[simple_loop.body.header].parameters.push(Parameter { temp: parameter, ty });

    let mut before = Builder { code: &mut blocks[simple_loop.entry].code, temps, stem, loc };
    let start = before.convert(Conversion::ZeroExtend, counter.parameter.ty, ty, counter.first);
    let first = before.binary(ty, start, BinaryOp::Mul, factor);
    let stride = before.binary(ty, factor, BinaryOp::Mul, counter.step);
    let mut at_the_end = Builder { code: &mut blocks[simple_loop.latch].code, temps, stem, loc };
    let next = at_the_end.binary(ty, Operand::Temp(parameter), BinaryOp::Add, stride);
    for (from, argument) in [(simple_loop.entry, first), (simple_loop.latch, next)] {
        blocks[from]
            .exit
            .targets_mut()
            .filter(|it| it.label == header)
            .for_each(|it| it.arguments.push(argument));
    }
    for inst in blocks[simple_loop.body].iter_mut().flat_map(|block| &mut block.code) {
        if let Inst::Assign { dest, value, .. } = inst
            && *dest == temp
        {
            *value = Value::Copy(Operand::Temp(parameter));
        }
    }
}
