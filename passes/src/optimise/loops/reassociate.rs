//! Regroups a sum so that the parts that a loop does not change are added before the loop.
//!
//! The address of `m[k][j]` is `(m + row) + column`. In a loop over `k` neither addition is invariant,
//! but `m + column` would be.
//!
//! ```text
//! loop:                                 %p.1: i64 = %m + %column
//!   %r: i64 = %m + %row               loop:
//!   %p: i64 = %r + %column              %p: i64 = %p.1 + %row
//! ```
//!
//! Half a sum may point outside its object, where the collector would not recognise it. So addresses
//! are regrouped only in a loop without calls, where the collector cannot run.

use dana_ir::cfg::*;
use dana_ir::scalar::{BinaryOp, Type};

use crate::analysis::definitions::{Definitions, defining_blocks};
use crate::optimise::edit::{Builder, each, with_preheaders};

pub fn reassociate(program: Program<Ssa>) -> Program<Ssa> {
    each(program, |function, flow| {
        if flow.innermost_loops().next().is_none() {
            return;
        }
        let flow = &with_preheaders(function, flow);
        let (known, defined_in) = (Definitions::of(function), defining_blocks(function));
        let Function { blocks, temps, .. } = function;
        for body in flow.innermost_loops() {
            let (before, inside) = blocks[..body.end.index()].split_at_mut(body.header.index());
            let makes_calls =
                inside.iter().flat_map(|block| &block.code).any(|inst| inst.call().is_some());
            let varies = |operand: Operand| {
                operand.temp().is_some_and(|temp| defined_in[temp] >= body.header)
            };
            // A constant is better left last, where an address can add it.
            let split = |(left, right)| {
                let is_fixed = |operand| !varies(operand) && !matches!(operand, Operand::Int(_));
                [(left, right), (right, left)]
                    .into_iter()
                    .find(|&(moving, fixed)| varies(moving) && is_fixed(fixed))
            };
            for inst in inside.iter_mut().flat_map(|block| &mut block.code) {
                if let Inst::Assign {
                    dest,
                    ty,
                    value: Value::Binary { left, op: BinaryOp::Add, right },
                    loc,
                } = inst
                    && !ty.is_float()
                    && !(makes_calls && *ty == Type::ADDRESS)
                    && let Some((inner, last)) = split((*left, *right))
                    && let Some((moving, first)) =
                        known.binary(inner, BinaryOp::Add).and_then(split)
                {
                    let code = &mut before[flow.preheader(body)].code;
                    let mut builder = Builder { code, stem: temps.name(*dest), temps, loc: *loc };
                    (*left, *right) = (builder.binary(*ty, first, BinaryOp::Add, last), moving);
                }
            }
        }
    })
}
