//! Replaces a multiple of a loop's counter by a second counter: strength reduction.
//!
//! If the *basic induction variable* `%k` grows by one in each iteration, then the *derived* one
//! `%k * 400` grows by 400, and adding is cheaper than multiplying. This is what walking down a
//! column of a matrix needs.
//!
//! ```text
//! loop(%k: i32):                     loop(%k: i32, %row.1: i64):
//!   %w: i64 = zero-extend i32 %k       %row: i64 = %row.1
//!   %row: i64 = %w * 400               …
//!   …                                  %row.2: i64 = %row.1 + 400
//! ```
//!
//! A widened counter qualifies only if it is never negative, or widening would make it leap.

use std::cell::LazyCell;

use dana_ir::Name;
use dana_ir::cfg::*;
use dana_ir::scalar::{BinaryOp, Conversion, Type};

use crate::analysis::control_flow::ControlFlow;
use crate::analysis::counters::{Counter, SimpleLoop};
use crate::analysis::definitions::{Definitions, defining_blocks};
use crate::analysis::ranges::Ranges;
use crate::optimise::edit::{Builder, each, with_preheaders};

/// Each new induction variable takes a register.
const MOST_PER_LOOP: usize = 3;

pub fn strides(program: Program<Ssa>) -> Program<Ssa> {
    each(program, |function, flow| {
        if !flow.has_loops() {
            return;
        }
        let flow = &with_preheaders(function, flow);
        let definitions = Definitions::of(function);
        let simple_loops: Vec<SimpleLoop> = flow
            .innermost_loops()
            .filter_map(|body| SimpleLoop::of(body, &function.blocks, flow, &definitions))
            .collect();
        for derived in find_derived_variables(function, flow, &simple_loops, &definitions) {
            reduce_strength(function, derived);
        }
    })
}

/// A derived induction variable: `product = counter * factor`, where the factor is invariant.
struct Derived<'a> {
    simple_loop: &'a SimpleLoop,
    product: Parameter,
    counter: Counter,
    factor: Operand,
}

/// The first few in each loop, of those that every iteration computes.
fn find_derived_variables<'a>(
    function: &Function<Ssa>,
    flow: &ControlFlow,
    simple_loops: &'a [SimpleLoop],
    definitions: &Definitions,
) -> Vec<Derived<'a>> {
    let defined_in = defining_blocks(function);
    let ranges = LazyCell::new(|| Ranges::everywhere(function, flow));
    let is_natural = |operand| ranges.interval(operand, Type::I32).is_natural();
    let mut found = Vec::new();
    for simple_loop in simple_loops {
        let body = simple_loop.body;
        let as_derived = |product: Parameter, operand: Operand, factor: Operand| {
            // An address multiplies by those for nothing.
            let is_scale = matches!(factor, Operand::Int(2 | 4 | 8));
            if is_scale || !body.is_invariant(factor, &defined_in) {
                return None;
            }
            let counter = counter_behind(operand, simple_loop, definitions, is_natural)?;
            Some(Derived { simple_loop, product, counter, factor })
        };
        let blocks = body.blocks().filter(|&block| flow.always_runs(block, body));
        let code = blocks.flat_map(|block| &function.blocks[block].code);
        let derived_variables = code.filter_map(Inst::dest).filter_map(|dest| {
            let (left, right) = definitions.binary(Operand::Temp(dest.temp), BinaryOp::Mul)?;
            as_derived(dest, left, right).or_else(|| as_derived(dest, right, left))
        });
        found.extend(derived_variables.take(MOST_PER_LOOP));
    }
    found
}

/// The basic induction variable that the operand is, or is widened from.
fn counter_behind(
    operand: Operand,
    simple_loop: &SimpleLoop,
    definitions: &Definitions,
    is_natural: impl Fn(Operand) -> bool,
) -> Option<Counter> {
    let Some((narrow, Type::I32)) = definitions.converted(operand, Conversion::ZeroExtend) else {
        return simple_loop.counter(operand);
    };
    let counter = simple_loop.counter(narrow)?;
    if is_natural(narrow) { Some(counter) } else { None }
}

/// Gives the header a parameter that always equals the product.
fn reduce_strength(function: &mut Function<Ssa>, derived: Derived) {
    let Function { blocks, temps, .. } = function;
    let Derived { simple_loop, product, counter, factor } = derived;
    let SimpleLoop { body, entry: preheader, latch, .. } = *simple_loop;
    let ty = product.ty;
    let stem = temps.name(product.temp);
    let loc = blocks[latch].exit.loc();
    let header = blocks[body.header].label;
    let variable = temps.fresh(stem);
    blocks[body.header].parameters.push(Parameter { temp: variable, ty });

    // The preheader computes its first value, and its step.
    let mut builder = Builder { code: &mut blocks[preheader].code, temps, stem, loc };
    let start = builder.convert(Conversion::ZeroExtend, counter.parameter.ty, ty, counter.first);
    let first = builder.binary(ty, start, BinaryOp::Mul, factor);
    let stride = builder.binary(ty, factor, BinaryOp::Mul, counter.step);
    add_argument(&mut blocks[preheader].exit, header, first);

    // The latch adds the step.
    let mut builder = Builder { code: &mut blocks[latch].code, temps, stem, loc };
    let next = builder.binary(ty, Operand::Temp(variable), BinaryOp::Add, stride);
    add_argument(&mut blocks[latch].exit, header, next);

    // The multiplication becomes a copy.
    for inst in blocks[body].iter_mut().flat_map(|block| &mut block.code) {
        if let Inst::Assign { dest, value, .. } = inst
            && *dest == product.temp
        {
            *value = Value::Copy(Operand::Temp(variable));
        }
    }
}

fn add_argument(exit: &mut Exit<Ssa>, label: Name, argument: Operand) {
    for target in exit.targets_mut() {
        if target.label == label {
            target.arguments.push(argument);
        }
    }
}
