//! The typing rules for operators. Each gives `None` after an error.

use dana_ir::Loc;
use dana_ir::donsus::{Base, BinaryOp, Expr, ExprKind, Named, Type};

use super::context::{Checker, Inferred};
use super::conversions::{common_type, explain};
use crate::front::shared::codes;

impl Checker<'_> {
    pub fn negation(&mut self, operand: Expr<Named>, loc: Loc) -> Option<Inferred> {
        let Inferred { expr: operand, is_open } = self.infer(operand)?;
        let ty = operand.ty;
        self.negatable(ty, loc)?;
        let kind = ExprKind::Negate(Box::new(operand));
        Some(Inferred { expr: Expr { kind, ty, loc }, is_open })
    }

    /// Both sides are brought to one type. Arithmetic on two open sides stays open.
    pub fn binary(
        &mut self,
        op: BinaryOp,
        left: Expr<Named>,
        right: Expr<Named>,
        loc: Loc,
    ) -> Option<Inferred> {
        let (left, right) = Option::zip(self.infer(left), self.infer(right))?;
        let ty = self.meet(&format!("`{op}`"), &left, &right, loc)?;
        self.operator(op, "", ty, loc)?;
        let is_open = left.is_open && right.is_open && op.is_arithmetic();
        let (left, right) = if is_open {
            (left.expr, right.expr)
        } else {
            Option::zip(self.convert(left, ty, None), self.convert(right, ty, None))?
        };
        let kind = ExprKind::Binary { op, left: Box::new(left), right: Box::new(right) };
        let ty = if op.is_arithmetic() { ty } else { Type::BOOL };
        Some(Inferred { expr: Expr { kind, ty, loc }, is_open })
    }

    /// The type in which `what` can take both operands.
    pub fn meet(
        &mut self,
        what: &str,
        left: &Inferred,
        right: &Inferred,
        loc: Loc,
    ) -> Option<Type> {
        if let Some(common) = common_type(left.guess(), right.guess()) {
            return Some(common);
        }
        let left_type = left.expr.ty;
        let right_type = right.expr.ty;
        // Nothing takes two arrays, and the caller has a better error for that.
        if left_type.is_array() && right_type.is_array() {
            return Some(left_type);
        }
        let message = format!("{what} cannot mix `{left_type}` and `{right_type}`");
        let error = self.report.add(&codes::BAD_OPERAND, loc, message);
        error.related(left.expr.loc, format!("`{left_type}`"));
        error.related(right.expr.loc, format!("`{right_type}`"));
        if left.is_open && right_type.is(Base::is_float) {
            explain(error, left, right_type);
        } else {
            explain(error, right, left_type);
        }
        None
    }

    /// Succeeds if the operator takes operands of this type. `suffix` is the `=` of `+=`, or
    /// nothing.
    pub fn operator(&mut self, op: BinaryOp, suffix: &str, ty: Type, loc: Loc) -> Option<()> {
        let help = match (ty, op) {
            _ if ty.is_array() => "an array has no operators: go through its elements",
            (_, BinaryOp::Equal | BinaryOp::NotEqual) => return Some(()),
            (Type::Scalar(Base::String), BinaryOp::Add) => return Some(()),
            (Type::Scalar(Base::String), _) => "strings have `+`, `==` and `!=`",
            (Type::BOOL, _) => "bools have `==` and `!=`",
            _ => return Some(()),
        };
        let message = format!("there is no `{op}{suffix}` for `{ty}`");
        self.report.add(&codes::BAD_OPERAND, loc, message).help(help);
        None
    }
}
