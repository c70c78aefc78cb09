//! The typing rules for expressions and conditions. Each gives `None` after an error.

use dana_ir::Loc;
use dana_ir::dana::{Expr, ExprKind, Labelled, Type, Typed, UnaryOp};

use super::context::Checker;
use crate::front::shared::codes;

impl Checker<'_> {
    pub fn expr(&mut self, Expr { kind, loc, .. }: Expr<Labelled>) -> Option<Expr<Typed>> {
        let typed = |kind, ty| Some(Expr { kind, ty, loc });
        match kind {
            ExprKind::Int(value) => typed(ExprKind::Int(value), Type::INT),
            ExprKind::Byte(value) => typed(ExprKind::Byte(value), Type::BYTE),
            ExprKind::String(bytes) => {
                let length_with_zero = bytes.0.len() as u32 + 1;
                typed(ExprKind::String(bytes), Type::bytes(Some(length_with_zero)))
            }
            ExprKind::Var(name) => typed(ExprKind::Var(name), self.variables.get(&name)?.clone()),
            ExprKind::ValueOf(place) => {
                let place = self.expr(*place)?;
                let ty = place.ty.clone();
                typed(ExprKind::ValueOf(Box::new(place)), ty)
            }
            ExprKind::Index { array, index } => self.index(*array, *index, loc),
            ExprKind::Call(call) => self.function_call(call, loc),
            ExprKind::Unary { op, operand } => self.unary(op, *operand, loc),
            ExprKind::Binary { op, left, right } => self.binary(op, *left, *right, loc),
        }
    }

    /// A `byte` may serve as a condition, and holds if it is not zero.
    pub fn condition(&mut self, expr: Expr<Labelled>) -> Option<Expr<Typed>> {
        let expr = self.expr(expr)?;
        if expr.ty == Type::CONDITION || (expr.ty == Type::BYTE && !self.strict_conditions) {
            return Some(expr);
        }
        let message = format!("expected a condition, found `{}`", expr.ty);
        let help = if expr.ty.is_array() {
            "compare an element, or the result of `strcmp`"
        } else if expr.ty == Type::BYTE {
            "--strict-conditions asks for a comparison, such as `… = true`"
        } else {
            "compare it with something, as in `… <> 0`"
        };
        self.report.add(&codes::NOT_A_CONDITION, expr.loc, message).help(help);
        None
    }

    /// If `a` is an array of `t` and `i` is an `int`, then `a[i]` is a `t`.
    fn index(
        &mut self,
        array: Expr<Labelled>,
        index: Expr<Labelled>,
        loc: Loc,
    ) -> Option<Expr<Typed>> {
        let array = self.expr(array);
        let index = self.expr(index);
        let (Some(array), Some(index)) = (array, index) else { return None };
        let Some(element) = array.ty.element() else {
            let message = format!("`{}` is not an array, so it has no elements", array.ty);
            self.report.add(&codes::BAD_OPERAND, array.loc, message);
            return None;
        };
        if index.ty != Type::INT {
            self.mismatch(&Type::INT, &index);
            return None;
        }
        self.warn_if_out_of_range(&array.ty, &index);
        let kind = ExprKind::Index { array: Box::new(array), index: Box::new(index) };
        Some(Expr { kind, ty: element, loc })
    }

    fn warn_if_out_of_range(&mut self, array: &Type, index: &Expr<Typed>) {
        let Some(value) = constant(index) else { return };
        let is_past_end = array.length().is_some_and(|length| value >= length.into());
        if value < 0 || is_past_end {
            let message = format!("`{array}` has no element {value}");
            self.report.add(&codes::INDEX_OUT_OF_RANGE, index.loc, message);
        }
    }
}

fn constant(expr: &Expr<Typed>) -> Option<i64> {
    match &expr.kind {
        ExprKind::Int(value) => Some((*value).into()),
        ExprKind::Unary { op: UnaryOp::Minus, operand } => Some(-constant(operand)?),
        _ => None,
    }
}
