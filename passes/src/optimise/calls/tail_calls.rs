//! Turns a function's call of itself into a jump, when nothing is left to do after it.
//!
//! If all that is left is to add something to the result, or multiply it, that can be done beforehand
//! to an *accumulator*, since integer sums and products come out the same in any order.
//!
//! ```text
//! %r: i32 = call factorial(%m)         %product.2: i32 = %product * %n
//! %t: i32 = %n * %r                    %depth.3: i32 = %depth + -1
//! return %t                            check i32 %depth.3 != 0 else stack-exhausted
//!                                      jump start(%m, %depth.3, %product.2)
//! ```
//!
//! A recursion without end must still be reported, so the loop counts down from the most calls that
//! the stack could have held. A function with slots is left alone: the callee may be using them.

use dana_ir::cfg::*;
use dana_ir::scalar::{BinaryOp, Relation, Type};
use dana_ir::{Fault, Loc, Name, limits};

use crate::analysis::block_id::BlockId;
use crate::optimise::edit::{Builder, Labels, each, jump};

pub fn tail_calls(program: Program<Ssa>) -> Program<Ssa> {
    each(program, |function, _| {
        let mut tails: Vec<Option<Tail>> =
            function.blocks.iter().map(|block| Tail::of(block, function.name)).collect();
        // One accumulator serves one operation.
        let op = tails.iter().flatten().find_map(|tail| Some(tail.pending?.0));
        tails
            .iter_mut()
            .for_each(|tail| _ = tail.take_if(|it| it.pending.is_some_and(|it| Some(it.0) != op)));
        if function.slots.is_empty() && tails.iter().any(Option::is_some) {
            make_loop(function, tails, op);
        }
    })
}

struct Tail {
    /// Where the call stands in its block.
    position: usize,
    arguments: Vec<Operand>,
    /// What is done to its result.
    pending: Option<(BinaryOp, Operand)>,
}

impl Tail {
    fn of(block: &Block<Ssa>, function: Name) -> Option<Tail> {
        let Exit::Return { value: returned, .. } = block.exit else { return None };
        let position = block.code.iter().rposition(|inst| inst.call().is_some())?;
        let call =
            block.code[position].call().filter(|call| call.callee == Callee::Function(function))?;
        let result = block.code[position].dest().map(|dest| Operand::Temp(dest.temp));
        let pending = match block.code[position + 1..] {
            [] if returned == result => None,
            [
                Inst::Assign {
                    dest,
                    ty,
                    value: Value::Binary { left, op: op @ (BinaryOp::Add | BinaryOp::Mul), right },
                    ..
                },
            ] if returned == Some(Operand::Temp(dest)) && !ty.is_float() && left != right => Some(
                (op, [(left, right), (right, left)].into_iter().find(|it| Some(it.0) == result)?.1),
            ),
            _ => return None,
        };
        Some(Tail { position, arguments: call.arguments.clone(), pending })
    }
}

fn make_loop(function: &mut Function<Ssa>, tails: Vec<Option<Tail>>, op: Option<BinaryOp>) {
    let Function { parameters, blocks, temps, result, loc, .. } = function;
    let (header, counter) = (blocks[BlockId::ENTRY].label, Name::new("depth"));
    let depth = Parameter { temp: temps.fresh(counter), ty: Type::I32 };
    let stem = Name::new(if op == Some(BinaryOp::Mul) { "product" } else { "sum" });
    let accumulator = op.and(*result).map(|ty| Parameter { temp: temps.fresh(stem), ty });

    for (block, tail) in blocks.iter_mut().zip(tails) {
        block.code.truncate(tail.as_ref().map_or(usize::MAX, |tail| tail.position));
        let mut builder = Builder { code: &mut block.code, temps, stem, loc: block.exit.loc() };
        let mut accumulate = |value: Operand| {
            Some(builder.binary(accumulator?.ty, Operand::Temp(accumulator?.temp), op?, value))
        };
        if let Some(Tail { mut arguments, pending, .. }) = tail {
            let total = pending
                .and_then(|(_, value)| accumulate(value))
                .or(accumulator.map(|it| Operand::Temp(it.temp)));
            builder.stem = counter;
            let left = builder.binary(Type::I32, Operand::Temp(depth.temp), BinaryOp::Add, -1);
            let holds = Comparison {
                ty: Type::I32,
                left,
                relation: Relation::NotEqual,
                right: Operand::Int(0),
            };
            // The real thing is noticed by the hardware, which knows no line.
            block.code.push(Inst::Check {
                holds,
                fault: Fault::StackExhausted,
                loc: Loc::default(),
            });
            arguments.extend([left].into_iter().chain(total));
            block.exit = jump(header, arguments, block.exit.loc());
        } else if let Exit::Return { value: Some(value), .. } = &mut block.exit {
            *value = accumulate(*value).unwrap_or(*value);
        }
    }

    blocks[BlockId::ENTRY].parameters =
        parameters.iter().copied().chain([depth]).chain(accumulator).collect();
    parameters
        .iter_mut()
        .for_each(|parameter| parameter.temp = temps.fresh(temps.name(parameter.temp)));
    let mut arguments: Vec<Operand> =
        parameters.iter().map(|parameter| Operand::Temp(parameter.temp)).collect();
    arguments.push(Operand::Int(limits::CALL_DEPTH as i64));
    arguments.extend(op.map(|op| Operand::Int((op == BinaryOp::Mul).into())));
    let label = Labels::avoiding(blocks).fresh(header);
    blocks.insert(
        0,
        Block {
            label,
            parameters: Vec::new(),
            code: Vec::new(),
            exit: jump(header, arguments, *loc),
        },
    );
}
