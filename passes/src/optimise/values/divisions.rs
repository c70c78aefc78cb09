//! Divides by a constant without dividing.
//!
//! A division takes several times as long as a multiplication. Dividing by `d` is multiplying by
//! `2^p / d` and shifting right by `p`, provided that `p` is large enough to hide the rounding. A
//! power of two needs only the shift, and a remainder is the dividend less the quotient times `d`.
//!
//! ```text
//! %q: i32 = %x /u 10             %q.1: i64 = zero-extend i32 %x
//!                                %q.2: i64 = %q.1 * 3435973837
//!                                %q.3: i64 = %q.2 >>u 35
//!                                %q: i32 = truncate i64 %q.3
//! ```
//!
//! A shift rounds down and division rounds toward zero, so a negative dividend needs a correction.

use dana_ir::cfg::*;
use dana_ir::scalar::BinaryOp::{self, *};
use dana_ir::scalar::{Conversion, Relation, Type, UnaryOp};

use crate::optimise::edit::{Builder, each};

pub fn divisions(program: Program<Ssa>) -> Program<Ssa> {
    each(program, |function, _| {
        let is_only_tested = only_tested_for_zero(function);
        let Function { blocks, temps, .. } = function;
        for block in blocks
            .iter_mut()
            .filter(|block| block.code.iter().any(|inst| by_constant(inst).is_some()))
        {
            for mut inst in std::mem::take(&mut block.code) {
                if let (Some((dividend, op, divisor)), Inst::Assign { dest, ty, value, loc }) =
                    (by_constant(&inst), &mut inst)
                {
                    // Whether a remainder is zero does not depend on the sign.
                    let op = if op == Rem && is_only_tested[*dest] && is_power_of_two(divisor) {
                        RemUnsigned
                    } else {
                        op
                    };
                    let mut builder = Builder {
                        code: &mut block.code,
                        stem: temps.name(*dest),
                        temps,
                        loc: *loc,
                    };
                    *value = builder.divide(*ty, dividend, op, divisor).unwrap_or(value.clone());
                }
                block.code.push(inst);
            }
        }
    })
}

fn by_constant(inst: &Inst) -> Option<(Operand, BinaryOp, i64)> {
    let Inst::Assign { ty, value: Value::Binary { left, op, right: Operand::Int(right) }, .. } =
        *inst
    else {
        return None;
    };
    let divisor = if matches!(op, Div | Rem) {
        ty.signed(right)
    } else {
        i64::try_from(ty.unsigned(right)).ok()?
    };
    (op.is_division() && divisor.checked_abs()? > 1).then_some((left, op, divisor))
}

fn is_power_of_two(divisor: i64) -> bool {
    divisor > 0 && divisor.count_ones() == 1
}

fn only_tested_for_zero(function: &Function<Ssa>) -> dana_ir::TempMap<bool> {
    let mut is_so = function.temps.map(true);
    for block in &function.blocks {
        block.code.each_temp(|temp| is_so[temp] = false);
        match block.exit.comparison() {
            Some(Comparison {
                relation: Relation::Equal | Relation::NotEqual,
                right: Operand::Int(0),
                ..
            }) => {
                block
                    .exit
                    .targets()
                    .for_each(|target| target.each_temp(|temp| is_so[temp] = false));
            }
            _ => block.exit.each_temp(|temp| is_so[temp] = false),
        }
    }
    is_so
}

impl Builder<'_> {
    fn divide(&mut self, ty: Type, dividend: Operand, op: BinaryOp, divisor: i64) -> Option<Value> {
        if op == RemUnsigned && is_power_of_two(divisor) {
            return Some(Value::Binary {
                left: dividend,
                op: And,
                right: Operand::Int(divisor - 1),
            });
        }
        let (is_signed, size) = (matches!(op, Div | Rem), divisor.abs());
        let quotient = match ty {
            Type::I32 | Type::I64 if is_power_of_two(size) => {
                self.shift(ty, dividend, size.ilog2().into(), is_signed)
            }
            Type::I64 => return None,
            _ => self.multiply(ty, dividend, size, is_signed),
        };
        Some(match op {
            Div if divisor < 0 => Value::Unary { op: UnaryOp::Neg, operand: quotient },
            Div | DivUnsigned => Value::Copy(quotient),
            _ => Value::Binary {
                left: dividend,
                op: Sub,
                right: self.binary(ty, quotient, Mul, ty.signed(size)),
            },
        })
    }

    /// A negative dividend first gains the divisor less one.
    fn shift(&mut self, ty: Type, dividend: Operand, count: i64, is_signed: bool) -> Operand {
        if !is_signed {
            return self.binary(ty, dividend, ShiftRightUnsigned, count);
        }
        let biased = if count == 1 {
            let sign = self.binary(ty, dividend, ShiftRightUnsigned, i64::from(ty.bits()) - 1);
            self.binary(ty, sign, Add, dividend)
        } else {
            let comparison =
                Comparison { ty, left: dividend, relation: Relation::Less, right: Operand::Int(0) };
            let then = self.binary(ty, dividend, Add, (1 << count) - 1);
            self.compute(
                ty,
                Value::Choose(Box::new(Choice { comparison, then, otherwise: dividend })),
            )
        };
        self.binary(ty, biased, ShiftRight, count)
    }

    /// The product is made in 64 bits, so that its high half is not lost.
    fn multiply(&mut self, ty: Type, dividend: Operand, divisor: i64, is_signed: bool) -> Operand {
        const WIDE: Type = Type::I64;
        let (factor, count) = reciprocal(divisor, ty.bits() - u32::from(is_signed));
        let widening = if is_signed { Conversion::SignExtend } else { Conversion::ZeroExtend };
        let wide = self.convert(widening, ty, WIDE, dividend);
        let quotient = if is_signed {
            let product = self.binary(WIDE, wide, Mul, factor);
            let (floor, sign) = (
                self.binary(WIDE, product, ShiftRight, count),
                self.binary(WIDE, wide, ShiftRight, 63),
            );
            self.binary(WIDE, floor, Sub, sign)
        } else if factor >> 32 == 0 {
            let product = self.binary(WIDE, wide, Mul, factor);
            self.binary(WIDE, product, ShiftRightUnsigned, count)
        } else {
            // The factor has 33 bits. Its top one is added after the product has made room.
            let product = self.binary(WIDE, wide, Mul, factor - (1 << 32));
            let high = self.binary(WIDE, product, ShiftRightUnsigned, 32);
            let whole = self.binary(WIDE, high, Add, wide);
            self.binary(WIDE, whole, ShiftRightUnsigned, count - 32)
        };
        self.convert(Conversion::Truncate, WIDE, ty, quotient)
    }
}

/// The factor and the shift that are right for all dividends of that many bits.
fn reciprocal(divisor: i64, bits: u32) -> (i64, i64) {
    let (divisor, mut count) = (i128::from(divisor), bits);
    while divisor - (1 << count) % divisor > 1 << (count - bits) {
        count += 1;
    }
    (((1 << count) / divisor + 1) as i64, count.into())
}
