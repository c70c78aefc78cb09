//! Regroups a sum so that the parts that a loop does not change are added before the loop.
//!
//! This is *reassociation*. The address of `m[k][j]` is `(m + row) + column`. In a loop over `k`
//! neither addition is invariant, but `m + column` would be.
//!
//! ```text
//! loop:                                 %p.1: i64 = %m + %column
//!   %r: i64 = %m + %row               loop:
//!   %p: i64 = %r + %column              %p: i64 = %p.1 + %row
//! ```
//!
//! Half a sum may point outside its object, where the collector would not recognise it. So
//! addresses are regrouped only in a loop without calls, where the collector cannot run.

use dana_ir::cfg::*;
use dana_ir::scalar::{BinaryOp, Type};
use dana_ir::{TempMap, Temps};

use crate::analysis::block_id::BlockId;
use crate::analysis::control_flow::Loop;
use crate::analysis::definitions::{Definitions, defining_blocks, makes_calls};
use crate::optimise::edit::{Builder, each, with_preheaders};

pub fn reassociate(program: Program<Ssa>) -> Program<Ssa> {
    each(program, |function, flow| {
        if !flow.has_loops() {
            return;
        }
        let flow = &with_preheaders(function, flow);
        let definitions = Definitions::of(function);
        let defined_in = defining_blocks(function);
        let Function { blocks, temps, .. } = function;
        for body in flow.innermost_loops() {
            let invariant_sums = regroup(blocks, body, temps, &definitions, &defined_in);
            blocks[flow.preheader(body)].code.extend(invariant_sums);
        }
    })
}

/// Makes each `(varying + a) + b` into `(a + b) + varying`, and gives the code for every `a + b`.
fn regroup(
    blocks: &mut [Block<Ssa>],
    body: Loop,
    temps: &mut Temps,
    definitions: &Definitions,
    defined_in: &TempMap<BlockId>,
) -> Vec<Inst> {
    let may_collect = makes_calls(&blocks[body]);
    let mut code = Vec::new();
    for inst in blocks[body].iter_mut().flat_map(|block| &mut block.code) {
        let Inst::Assign { dest, ty, ref mut value, loc } = *inst else { continue };
        if ty.is_float() || (may_collect && ty == Type::ADDRESS) {
            continue;
        }
        if let Some(outer) = Sum::of(value, body, defined_in)
            && let Some(definition) = definitions.get(outer.varying)
            && let Some(inner) = Sum::of(definition, body, defined_in)
        {
            let mut builder = Builder { code: &mut code, stem: temps.name(dest), temps, loc };
            let invariant = builder.binary(ty, inner.invariant, BinaryOp::Add, outer.invariant);
            *value = Value::Binary { left: invariant, op: BinaryOp::Add, right: inner.varying };
        }
    }
    code
}

/// An addition of something that the loop changes, and something that it does not.
struct Sum {
    varying: Operand,
    invariant: Operand,
}

impl Sum {
    fn of(value: &Value, body: Loop, defined_in: &TempMap<BlockId>) -> Option<Sum> {
        let Value::Binary { left, op: BinaryOp::Add, right } = *value else { return None };
        let sum = match (body.is_invariant(left, defined_in), body.is_invariant(right, defined_in))
        {
            (false, true) => Sum { varying: left, invariant: right },
            (true, false) => Sum { varying: right, invariant: left },
            _ => return None,
        };
        // A constant is better left last, where an address can add it.
        if matches!(sum.invariant, Operand::Int(_)) { None } else { Some(sum) }
    }
}
