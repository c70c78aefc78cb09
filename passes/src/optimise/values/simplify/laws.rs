//! The laws. Each gives something simpler, or nothing; and none holds for floats.

use dana_ir::cfg::Operand::Int;
use dana_ir::cfg::{Address, Choice, Comparison, Operand, Value};
use dana_ir::scalar::BinaryOp::{self, *};
use dana_ir::scalar::{Conversion, Relation, Type, UnaryOp};

use crate::analysis::definitions::Definitions;
use crate::analysis::folding::{decide, fold};

pub fn value(value: &Value, ty: Type, known: &Definitions) -> Option<Value> {
    match *value {
        Value::Binary { .. } if ty.is_float() => None,
        Value::Binary { left, op, right: Int(right) } => {
            with_constant(left, op, ty.signed(right), ty, known)
        }
        Value::Binary { left, op, right } => binary(left, op, right, known),
        Value::Convert { conversion, operand, .. } => convert(conversion, operand, ty, known),
        Value::Flag(old) => comparison(old, known).map(Value::Flag),
        Value::Choose(ref old) => Some(Value::Choose(Box::new(Choice {
            comparison: comparison(old.comparison, known)?,
            ..**old
        }))),
        _ => None,
    }
}

fn with_constant(
    left: Operand,
    op: BinaryOp,
    right: i64,
    ty: Type,
    known: &Definitions,
) -> Option<Value> {
    let make = |left, op, right| Value::Binary { left, op, right: Int(ty.signed(right)) };
    Some(match (op, right) {
        (Add | Sub | Or | Xor | ShiftLeft | ShiftRight | ShiftRightUnsigned, 0) => {
            Value::Copy(left)
        }
        (Mul | Div | DivUnsigned, 1) | (And, -1) => Value::Copy(left),
        (Mul | And, 0) | (Rem | RemUnsigned, 1) => Value::Copy(Int(0)),
        (Mul, -1) => Value::Unary { op: UnaryOp::Neg, operand: left },
        (Sub, _) => make(left, Add, right.wrapping_neg()),
        // `(x + 1) + 2` is `x + 3`.
        _ if op.is_commutative() => {
            let (inner, first) = known.with_constant(left, op)?;
            Value::Binary { left: inner, op, right: fold(&make(Int(first), op, right), ty)? }
        }
        _ => return None,
    })
}

fn binary(left: Operand, op: BinaryOp, right: Operand, known: &Definitions) -> Option<Value> {
    Some(match (left, op) {
        (Int(_), _) if op.is_commutative() => Value::Binary { left: right, op, right: left },
        (Int(0), Sub) => Value::Unary { op: UnaryOp::Neg, operand: right },
        (_, Sub | Xor) if left == right => Value::Copy(Int(0)),
        (_, And | Or) if left == right => Value::Copy(left),
        (_, Sub) => match known.binary(left, Add)? {
            (rest, same) | (same, rest) if same == right => Value::Copy(rest),
            _ => return None,
        },
        (_, Add) => Value::Copy(known.binary(left, Sub).filter(|&(_, taken)| taken == right)?.0),
        _ => return None,
    })
}

/// Two conversions in a row are often one, or none.
fn convert(outer: Conversion, operand: Operand, to: Type, known: &Definitions) -> Option<Value> {
    use Conversion::*;
    let Value::Convert { conversion: inner, from, operand } = *known.get(operand)? else {
        return None;
    };
    let conversion = match (inner, outer) {
        (ZeroExtend | SignExtend, Truncate) | (Reinterpret, Reinterpret) if from == to => {
            return Some(Value::Copy(operand));
        }
        (ZeroExtend | SignExtend, Truncate) if from.bits() < to.bits() => inner,
        (ZeroExtend | SignExtend | Truncate, Truncate) => Truncate,
        (ZeroExtend, ZeroExtend | SignExtend) | (SignExtend, SignExtend) => inner,
        _ => return None,
    };
    Some(Value::Convert { conversion, from, operand })
}

pub fn comparison(old: Comparison, known: &Definitions) -> Option<Comparison> {
    let Comparison { ty, left, relation, right } = Some(old).filter(|it| !it.ty.is_float())?;
    let Int(constant) = right else {
        return if let Int(_) = left { old.swapped() } else { None };
    };
    // Testing a value that has two possibilities is testing what chose between them.
    let through = |inner: Comparison, then, otherwise| match (
        decide(Comparison { left: then, ..old })?,
        decide(Comparison { left: otherwise, ..old })?,
    ) {
        (true, false) => Some(inner),
        (false, true) => inner.negated(),
        _ => None,
    };
    let is_equality = matches!(relation, Relation::Equal | Relation::NotEqual);
    match *known.get(left)? {
        Value::Flag(inner) => through(inner, Int(1), Int(0)),
        Value::Choose(ref choice) => through(choice.comparison, choice.then, choice.otherwise),
        Value::Convert { conversion: Conversion::ZeroExtend, from, operand }
            if is_equality && from.unsigned(constant) == ty.unsigned(constant) =>
        {
            Some(Comparison {
                ty: from,
                left: operand,
                relation,
                right: Int(from.signed(constant)),
            })
        }
        Value::Binary { left, op: Sub | Xor, right } if is_equality && constant == 0 => {
            Some(Comparison { left, right, ..old })
        }
        _ => None,
    }
}

/// An address can add a constant by itself.
pub fn address(old: Address, known: &Definitions) -> Option<Address> {
    let (base, constant) = known.with_constant(old.base, Add)?;
    Address { base, ..old }.moved_by(constant)
}
