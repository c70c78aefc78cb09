//! The typing rules for expressions and conditions.

use dana_ir::Loc;
use dana_ir::dana::{BinaryOp, Expr, ExprKind, Labelled, Type, Typed, UnaryOp};

use super::context::{Checker, conversion_hint};
use crate::front::shared::codes;

type Checked = Option<(ExprKind<Typed>, Type)>;

impl Checker<'_> {
    pub fn expr(&mut self, Expr { kind, loc, .. }: Expr<Labelled>) -> Option<Expr<Typed>> {
        let (kind, ty) = match kind {
            ExprKind::Int(value) => (ExprKind::Int(value), Type::INT),
            ExprKind::Byte(value) => (ExprKind::Byte(value), Type::BYTE),
            ExprKind::String(bytes) => {
                let ty = Type::bytes(Some(bytes.0.len() as u32 + 1));
                (ExprKind::String(bytes), ty)
            }
            ExprKind::Var(name) => (ExprKind::Var(name), self.variables.get(&name)?.clone()),
            ExprKind::ValueOf(place) => {
                let place = self.expr(*place)?;
                let ty = place.ty.clone();
                (ExprKind::ValueOf(Box::new(place)), ty)
            }
            ExprKind::Index { array, index } => self.index(*array, *index)?,
            ExprKind::Call(call) => {
                self.function_call(call, loc).map(|(call, ty)| (ExprKind::Call(call), ty))?
            }
            ExprKind::Unary { op, operand } => self.unary(op, *operand)?,
            ExprKind::Binary { op, left, right } => self.binary(op, *left, *right, loc)?,
        };
        Some(Expr { kind, ty, loc })
    }

    pub fn condition(&mut self, expr: Expr<Labelled>) -> Option<Expr<Typed>> {
        let expr = self.expr(expr)?;
        if expr.ty == Type::CONDITION || (expr.ty == Type::BYTE && !self.strict_conditions) {
            return Some(expr);
        }
        let message = format!("expected a condition, found `{}`", expr.ty);
        self.report.add(&codes::NOT_A_CONDITION, expr.loc, message).help(match &expr.ty {
            ty if ty.is_array() => "compare an element, or the result of `strcmp`",
            ty if *ty == Type::BYTE => {
                "--strict-conditions asks for a comparison, such as `… = true`"
            }
            _ => "compare it with something, as in `… <> 0`",
        });
        None
    }

    fn index(&mut self, array: Expr<Labelled>, index: Expr<Labelled>) -> Checked {
        let (array, index) = (self.expr(array), self.expr(index));
        let (array, index) = (array?, index?);
        let Some(element) = array.ty.element() else {
            self.report.add(
                &codes::BAD_OPERAND,
                array.loc,
                format!("`{}` is not an array, so it has no elements", array.ty),
            );
            return None;
        };
        if index.ty != Type::INT {
            self.mismatch(&Type::INT, &index);
            return None;
        }
        let length = array.ty.length().map_or(i64::MAX, i64::from);
        if let Some(value) = constant(&index).filter(|value| !(0..length).contains(value)) {
            self.report.add(
                &codes::INDEX_OUT_OF_RANGE,
                index.loc,
                format!("`{}` has no element {value}", array.ty),
            );
        }
        Some((ExprKind::Index { array: Box::new(array), index: Box::new(index) }, element))
    }

    fn unary(&mut self, op: UnaryOp, operand: Expr<Labelled>) -> Checked {
        let (sign, ty) = match op {
            UnaryOp::Plus => ('+', Type::INT),
            UnaryOp::Minus => ('-', Type::INT),
            UnaryOp::Bang => ('!', Type::BYTE),
            UnaryOp::Not => {
                return Some((
                    ExprKind::Unary { op, operand: Box::new(self.condition(operand)?) },
                    Type::CONDITION,
                ));
            }
        };
        let operand = self.expr(operand)?;
        if operand.ty != ty {
            let error = self.report.add(
                &codes::BAD_OPERAND,
                operand.loc,
                format!("`{sign}` takes `{ty}`, and not `{}`", operand.ty),
            );
            if op == UnaryOp::Bang && operand.ty == Type::CONDITION {
                error.help("to negate a condition, write `not`");
            }
            return None;
        }
        Some((ExprKind::Unary { op, operand: Box::new(operand) }, ty))
    }

    fn binary(
        &mut self,
        op: BinaryOp,
        left: Expr<Labelled>,
        right: Expr<Labelled>,
        loc: Loc,
    ) -> Checked {
        use BinaryOp::*;
        let check = if matches!(op, And | Or) { Self::condition } else { Self::expr };
        let (left, right) = (check(self, left), check(self, right));
        let (left, right) = (left?, right?);
        let both_are = |ty: Type| left.ty == ty && right.ty == ty;
        let are_numbers = both_are(Type::INT) || both_are(Type::BYTE);
        let ty = match op {
            And | Or => Type::CONDITION,
            Add | Sub | Mul | Div | Rem if are_numbers => left.ty.clone(),
            Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual if are_numbers => {
                Type::CONDITION
            }
            Both | Either if both_are(Type::BYTE) => Type::BYTE,
            _ => {
                self.bad_operands(op, &left, &right, loc);
                return None;
            }
        };
        Some((ExprKind::Binary { op, left: Box::new(left), right: Box::new(right) }, ty))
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
        self.report
            .add(
                &codes::BAD_OPERAND,
                Loc { end: left.loc.end, ..loc },
                format!("`{op}` cannot combine `{}` and `{}`", left.ty, right.ty),
            )
            .label(format!("this is `{}`", left.ty))
            .related(right.loc, format!("this is `{}`", right.ty))
            .help(help);
    }
}

fn constant(expr: &Expr<Typed>) -> Option<i64> {
    match &expr.kind {
        ExprKind::Int(value) => Some((*value).into()),
        ExprKind::Unary { op: UnaryOp::Minus, operand } => Some(-constant(operand)?),
        _ => None,
    }
}
