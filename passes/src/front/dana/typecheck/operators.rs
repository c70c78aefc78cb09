//! The typing rules for operators.
//!
//! ```text
//! operator            takes                   gives
//! unary + -           an int                  int
//! + - * / %           two ints or two bytes   the same
//! = <> < <= > >=      two ints or two bytes   a condition
//! ! & |               bytes                   byte
//! not and or          conditions              a condition
//! ```

use dana_ir::Loc;
use dana_ir::dana::{BinaryOp, Expr, ExprKind, Labelled, Type, Typed, UnaryOp};

use super::context::{Checker, conversion_hint};
use crate::front::shared::codes;

impl Checker<'_> {
    pub fn unary(&mut self, op: UnaryOp, operand: Expr<Labelled>, loc: Loc) -> Option<Expr<Typed>> {
        let (operand, ty) = match op {
            UnaryOp::Plus => (self.operand("+", operand, Type::INT)?, Type::INT),
            UnaryOp::Minus => (self.operand("-", operand, Type::INT)?, Type::INT),
            UnaryOp::Bang => (self.operand("!", operand, Type::BYTE)?, Type::BYTE),
            UnaryOp::Not => (self.condition(operand)?, Type::CONDITION),
        };
        Some(Expr { kind: ExprKind::Unary { op, operand: Box::new(operand) }, ty, loc })
    }

    fn operand(
        &mut self,
        sign: &str,
        operand: Expr<Labelled>,
        wanted: Type,
    ) -> Option<Expr<Typed>> {
        let operand = self.expr(operand)?;
        if operand.ty == wanted {
            return Some(operand);
        }
        let message = format!("`{sign}` takes `{wanted}`, and not `{}`", operand.ty);
        let error = self.report.add(&codes::BAD_OPERAND, operand.loc, message);
        if sign == "!" && operand.ty == Type::CONDITION {
            error.help("to negate a condition, write `not`");
        }
        None
    }

    pub fn binary(
        &mut self,
        op: BinaryOp,
        left: Expr<Labelled>,
        right: Expr<Labelled>,
        loc: Loc,
    ) -> Option<Expr<Typed>> {
        let takes_conditions = matches!(op, BinaryOp::And | BinaryOp::Or);
        let left = if takes_conditions { self.condition(left) } else { self.expr(left) };
        let right = if takes_conditions { self.condition(right) } else { self.expr(right) };
        let (Some(left), Some(right)) = (left, right) else { return None };
        let Some(ty) = result_type(op, &left.ty, &right.ty) else {
            self.bad_operands(op, &left, &right, loc);
            return None;
        };
        let kind = ExprKind::Binary { op, left: Box::new(left), right: Box::new(right) };
        Some(Expr { kind, ty, loc })
    }

    fn bad_operands(&mut self, op: BinaryOp, left: &Expr<Typed>, right: &Expr<Typed>, loc: Loc) {
        let help = match op {
            BinaryOp::Both | BinaryOp::Either => {
                "`&` and `|` take two `byte`s; conditions are joined by `and` and `or`"
            }
            _ if left.ty.is_array() && right.ty.is_array() => {
                "strings are compared by `strcmp`, and joined by `strcat`"
            }
            _ => conversion_hint(&left.ty, &right.ty)
                .unwrap_or("both sides must be `int`, or both `byte`"),
        };
        let message = format!("`{op}` cannot combine `{}` and `{}`", left.ty, right.ty);
        self.report
            .add(&codes::BAD_OPERAND, Loc { end: left.loc.end, ..loc }, message)
            .label(format!("this is `{}`", left.ty))
            .related(right.loc, format!("this is `{}`", right.ty))
            .help(help);
    }
}

fn result_type(op: BinaryOp, left: &Type, right: &Type) -> Option<Type> {
    use BinaryOp::*;
    let are_bytes = *left == Type::BYTE && *right == Type::BYTE;
    let are_numbers = are_bytes || (*left == Type::INT && *right == Type::INT);
    match op {
        Add | Sub | Mul | Div | Rem if are_numbers => Some(left.clone()),
        Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual if are_numbers => {
            Some(Type::CONDITION)
        }
        Both | Either if are_bytes => Some(Type::BYTE),
        And | Or => Some(Type::CONDITION),
        _ => None,
    }
}
