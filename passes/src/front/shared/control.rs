//! The Core for loops, conditions and calls that every `desugar` builds in the same way.

use dana_ir::core::{Break, Call, Callee, Condition, Desugared, Loop, Stmt};
use dana_ir::stage::Has;
use dana_ir::{Loc, Name, core};

/// `loop label { body }`, which only a jump can end.
pub fn repeat(
    label: Name,
    body: impl IntoIterator<Item = Stmt<Desugared>>,
    loc: Loc,
) -> Stmt<Desugared> {
    Stmt::Loop(Has, Loop { label, body: body.into_iter().collect(), loc })
}

/// `break label`
pub fn break_out(label: Name, loc: Loc) -> Stmt<Desugared> {
    Stmt::Break(Has, Break { label, loc })
}

/// `if condition { break label }`
pub fn break_if(
    condition: impl Into<Condition<Desugared>>,
    label: Name,
    loc: Loc,
) -> Stmt<Desugared> {
    Stmt::when(condition, break_out(label, loc), None, loc)
}

/// `if not condition { break label }`
pub fn break_unless(
    condition: impl Into<Condition<Desugared>>,
    label: Name,
    loc: Loc,
) -> Stmt<Desugared> {
    break_if(not(condition.into()), label, loc)
}

pub fn and(left: Condition<Desugared>, right: Condition<Desugared>) -> Condition<Desugared> {
    Condition::And(Box::new(left), Box::new(right))
}

pub fn or(left: Condition<Desugared>, right: Condition<Desugared>) -> Condition<Desugared> {
    Condition::Or(Box::new(left), Box::new(right))
}

pub fn not(operand: Condition<Desugared>) -> Condition<Desugared> {
    Condition::Not(Box::new(operand))
}

/// A call of a function of the program, by its name.
pub fn direct_call(
    function: Name,
    arguments: Vec<core::Expr<Desugared>>,
    loc: Loc,
) -> Box<Call<Desugared>> {
    Box::new(Call { callee: Callee::Function(function), arguments, loc })
}
