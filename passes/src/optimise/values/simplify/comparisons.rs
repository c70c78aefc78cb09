//! The laws of comparisons. Each gives a simpler one, or nothing; and none holds for floats.

use dana_ir::cfg::Operand::Int;
use dana_ir::cfg::{Comparison, Operand, Value};
use dana_ir::scalar::{BinaryOp, Conversion, Relation};

use crate::analysis::definitions::Definitions;
use crate::analysis::folding::decide;

pub fn simpler(old: Comparison, definitions: &Definitions) -> Option<Comparison> {
    match (old.left, old.right) {
        _ if old.ty.is_float() => None,
        (_, Int(constant)) => with_constant(old, constant, definitions),
        // A constant goes on the right.
        (Int(_), _) => old.swapped(),
        _ => None,
    }
}

/// Looks at how the left side was computed.
fn with_constant(old: Comparison, constant: i64, definitions: &Definitions) -> Option<Comparison> {
    let is_equality = matches!(old.relation, Relation::Equal | Relation::NotEqual);
    match *definitions.get(old.left)? {
        Value::Flag(inner) => through_choice(old, inner, Int(1), Int(0)),
        Value::Choose(ref choice) => {
            through_choice(old, choice.comparison, choice.then, choice.otherwise)
        }
        // A value need not be extended to be compared with a constant that fits its own type.
        Value::Convert { conversion: Conversion::ZeroExtend, from, operand }
            if is_equality && from.unsigned(constant) == old.ty.unsigned(constant) =>
        {
            Some(Comparison { ty: from, left: operand, right: Int(from.signed(constant)), ..old })
        }
        // `x - y == 0` is `x == y`.
        Value::Binary { left, op: BinaryOp::Sub | BinaryOp::Xor, right }
            if is_equality && constant == 0 =>
        {
            Some(Comparison { left, right, ..old })
        }
        _ => None,
    }
}

/// Testing a value that has two possibilities is testing what chose between them.
fn through_choice(
    outer: Comparison,
    inner: Comparison,
    then: Operand,
    otherwise: Operand,
) -> Option<Comparison> {
    let if_inner_holds = decide(Comparison { left: then, ..outer })?;
    let if_inner_fails = decide(Comparison { left: otherwise, ..outer })?;
    match (if_inner_holds, if_inner_fails) {
        (true, false) => Some(inner),
        (false, true) => inner.negated(),
        _ => None,
    }
}
