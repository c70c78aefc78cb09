//! The types at which each operation of Core and the CFG exists.

use super::verdict::{Verdict, ensure};
use crate::common::scalar::{BinaryOp, Conversion, Relation, Type, UnaryOp};

pub fn unary(op: UnaryOp, ty: Type) -> Verdict {
    let exists = match op {
        UnaryOp::Neg => true,
        UnaryOp::Not => !ty.is_float(),
        UnaryOp::Sqrt => ty.is_float(),
    };
    ensure!(exists, "there is no `{op}` for {ty}");
    Ok(())
}

pub fn binary(op: BinaryOp, ty: Type) -> Verdict {
    use BinaryOp::*;
    let exists = match op {
        Add | Sub | Mul | Div => true,
        Rem | DivUnsigned | RemUnsigned | And | Or | Xor => !ty.is_float(),
        ShiftLeft | ShiftRight | ShiftRightUnsigned => is_wide_integer(ty),
    };
    ensure!(exists, "there is no `{op}` for {ty}");
    Ok(())
}

pub fn relation(relation: Relation, ty: Type) -> Verdict {
    use Relation::*;
    let exists = match relation {
        Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => true,
        Below | BelowOrEqual | Above | AboveOrEqual => !ty.is_float(),
        SumFits | DifferenceFits | ProductFits => is_wide_integer(ty),
    };
    ensure!(exists, "there is no `{relation}` for {ty}");
    Ok(())
}

pub fn conversion(conversion: Conversion, from: Type, to: Type) -> Verdict {
    let are_integers = !from.is_float() && !to.is_float();
    let exists = match conversion {
        Conversion::SignExtend | Conversion::ZeroExtend => are_integers && from.bits() < to.bits(),
        Conversion::Truncate => are_integers && from.bits() > to.bits(),
        Conversion::ToFloat => to.is_float() && from != to && from.bits() >= 32,
        Conversion::ToInt => from.is_float() && is_wide_integer(to),
        Conversion::Reinterpret => from.is_float() != to.is_float() && from.bits() == to.bits(),
    };
    ensure!(exists, "there is no `{conversion}` from {from} to {to}");
    Ok(())
}

/// A constant takes the type of its place, but an integer cannot stand for a float, nor the
/// reverse.
pub fn constant(is_float: bool, expected: Type) -> Verdict {
    let kind = if is_float { "a float" } else { "an integer" };
    ensure!(is_float == expected.is_float(), "expected {expected}, but found {kind} constant");
    Ok(())
}

pub fn same_type(found: Type, expected: Type) -> Verdict {
    ensure!(found == expected, "expected {expected}, but found {found}");
    Ok(())
}

/// Pairs what a `return` gives with the type that it must have.
pub fn returned<T>(value: Option<T>, result: Option<Type>) -> Verdict<Option<(T, Type)>> {
    ensure!(
        value.is_none() || result.is_some(),
        "this function has no result, so `return` takes no value"
    );
    ensure!(
        value.is_some() || result.is_none(),
        "this function has a result, so `return` needs a value"
    );
    Ok(value.zip(result))
}

fn is_wide_integer(ty: Type) -> bool {
    matches!(ty, Type::I32 | Type::I64)
}
