//! Addresses: a load or a store can add a small constant by itself, or a scaled index.
//!
//! Under `-O` an index stays plain arithmetic, for the optimisers to work on.

use dana_ir::cfg::{Address, Operand, Scaled, Value};
use dana_ir::core::{Addressed, Expr};
use dana_ir::scalar::{BinaryOp, Conversion, Type};

use super::flatten::Flatten;

/// This leaves room in 32 bits for what `frame` may add to an offset.
const OFFSET_LIMIT: i64 = 1 << 30;

impl Flatten<'_> {
    pub fn address(&mut self, expr: Expr<Addressed>) -> Address {
        match expr {
            Expr::Binary { op: BinaryOp::Add, left, right, .. }
                if let Expr::Int(offset @ 0..OFFSET_LIMIT) = *right =>
            {
                let base = self.operand(*left, Type::ADDRESS);
                Address { base, index: None, offset: offset as i32 }
            }
            Expr::Binary { op: BinaryOp::Add, left, right, .. }
                if !self.options.optimise
                    && let Some(scale) = scale_of(&right) =>
            {
                let base = self.operand(*left, Type::ADDRESS);
                let temp = match self.value(index_in(*right)) {
                    Value::Copy(Operand::Temp(temp)) => temp,
                    value => self.hold(value, Type::I32),
                };
                Address { base, index: Some(Scaled { temp, scale }), offset: 0 }
            }
            other => self.operand(other, Type::ADDRESS).into(),
        }
    }
}

/// If the offset is an `i32` index times a size that an address can scale it by, that size.
fn scale_of(offset: &Expr<Addressed>) -> Option<u8> {
    match offset {
        Expr::Binary { op: BinaryOp::Mul, left, right, .. } if is_widened_index(left) => {
            match **right {
                Expr::Int(size @ (2 | 4 | 8)) => Some(size as u8),
                _ => None,
            }
        }
        _ if is_widened_index(offset) => Some(1),
        _ => None,
    }
}

fn is_widened_index(expr: &Expr<Addressed>) -> bool {
    matches!(expr, Expr::Convert { conversion: Conversion::ZeroExtend, from: Type::I32, .. })
}

/// The index in such an offset.
fn index_in(offset: Expr<Addressed>) -> Expr<Addressed> {
    match offset {
        Expr::Binary { left, .. } => index_in(*left),
        Expr::Convert { operand, .. } => *operand,
        _ => unreachable!("`scale_of` has found an index here"),
    }
}
