//! Moves the arithmetic of indexing into the addresses of loads and stores.
//!
//! An x86 address is a base, plus an index times 1, 2, 4 or 8, plus a constant, all for free. This runs
//! late, because until then it is better to have each step where the other optimisers can see it.
//!
//! ```text
//! %j: i32 = %i - 1                       %x: i32 = load [%a + %i*4 + -4]
//! %w: i64 = zero-extend i32 %j
//! %d: i64 = %w * 4
//! %p: i64 = %a + %d
//! %x: i32 = load [%p]
//! ```

use dana_ir::TempMap;
use dana_ir::cfg::*;
use dana_ir::scalar::{BinaryOp, Conversion, Type};

use crate::analysis::block_id::BlockId;
use crate::analysis::definitions::{Definitions, defining_blocks};
use crate::analysis::ranges::Ranges;
use crate::optimise::edit::each;

pub fn addresses(program: Program<Ssa>) -> Program<Ssa> {
    each(program, |function, flow| {
        let (known, defined_in) = (Definitions::of(function), defining_blocks(function));
        let ranges = std::cell::LazyCell::new(|| Ranges::everywhere(function, flow));
        let (mut improved, mut is_passed_on) = (Vec::new(), function.temps.map(false));
        let mut types = function.temps.map(Type::I64);
        for block in &function.blocks {
            block.dests().for_each(|dest| types[dest.temp] = dest.ty);
            block
                .exit
                .targets()
                .for_each(|target| target.each_temp(|temp| is_passed_on[temp] = true));
        }
        for (index, block) in BlockId::enumerate(&function.blocks) {
            // What was computed before the loop costs nothing in it, and takes one register rather than two.
            let is_near = |operand: Operand| {
                operand.temp().is_some_and(|temp| {
                    defined_in[temp] >= flow.header_of(index).unwrap_or(BlockId::ENTRY)
                })
            };
            let is_natural = |operand| ranges.interval(operand, Type::I32).is_natural();
            for (address, _) in block.code.iter().filter_map(Inst::access) {
                let better = with_index(address, &known, is_near).unwrap_or(address);
                improved.push(
                    with_plain_index(better, &known, &types, &is_passed_on, is_natural)
                        .unwrap_or(better),
                );
            }
        }
        drop(ranges);
        function
            .code_mut()
            .filter_map(Inst::address_mut)
            .zip(improved)
            .for_each(|(old, new)| *old = new);
    })
}

fn with_index(
    old: Address,
    known: &Definitions,
    is_near: impl Fn(Operand) -> bool,
) -> Option<Address> {
    let (left, right) = known.binary(old.base, BinaryOp::Add).filter(|_| old.index.is_none())?;
    let scaled = |operand| match *known.get(operand)? {
        Value::Binary { left, op: BinaryOp::Mul, right: Operand::Int(scale @ (2 | 4 | 8)) } => {
            Some((left, scale))
        }
        Value::Binary { left, op: BinaryOp::ShiftLeft, right: Operand::Int(count @ 1..=3) } => {
            Some((left, 1 << count))
        }
        _ => None,
    };
    let (base, (index, scale)) = match (scaled(left), scaled(right)) {
        (_, Some(index)) => (left, index),
        (Some(index), None) if left.temp().is_some() && right.temp().is_some() => (right, index),
        _ if right.temp().is_none() => (right, (left, 1)),
        _ => (left, (right, 1)),
    };
    let address =
        Address { base, index: Some(Scaled { temp: index.temp()?, scale: scale as u8 }), ..old };
    let folded = known
        .with_constant(base, BinaryOp::Add)
        .and_then(|(base, by)| Address { base, ..address }.moved_by(by));
    (is_near(old.base) && !matches!(base, Operand::Int(_))).then_some(folded.unwrap_or(address))
}

/// Strips the index of its widening, and of a constant that was added to it.
///
/// A narrow `i + 1` may be zero where `i` is -1, which as an index would be four billion. But `i - 1`
/// is safe: no object is so large that a good index could have come from wrapping that way.
fn with_plain_index(
    old: Address,
    known: &Definitions,
    types: &TempMap<Type>,
    is_passed_on: &TempMap<bool>,
    is_natural: impl Fn(Operand) -> bool,
) -> Option<Address> {
    let Scaled { temp, scale } = old.index?;
    let (index, ty) = known
        .converted(Operand::Temp(temp), Conversion::ZeroExtend)
        .unwrap_or((Operand::Temp(temp), types[temp]));
    let indexed_by = |index: Operand| {
        Some(Address { index: Some(Scaled { temp: index.temp()?, scale }), ..old })
    };
    let without_constant =
        known.with_constant(index, BinaryOp::Add).and_then(|(inner, constant)| {
            let constant = ty.signed(constant);
            // A counter's next value takes its register, which it could not if the old one were still wanted.
            let is_next_value = index.temp().is_some_and(|temp| is_passed_on[temp]);
            let is_safe =
                || ty == Type::I64 || (ty == Type::I32 && (constant < 0 || is_natural(inner)));
            indexed_by(inner)
                .filter(|_| !is_next_value && is_safe())?
                .moved_by(constant.checked_mul(scale.into())?)
        });
    without_constant.or_else(|| indexed_by(index))
}
