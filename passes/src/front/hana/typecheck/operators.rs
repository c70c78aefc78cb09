//! The typing rules for operators.

use dana_ir::hana::*;

use super::context::{Checked, Checker, conversion_hint, convert};
use crate::front::shared::codes;

impl Checker<'_> {
    pub fn unary(&mut self, op: UnaryOp, operand: Expr<Labelled>) -> Checked {
        let operand = self.expr(operand)?;
        let ty = operand.ty;
        let (is_allowed, result, rule) = match op {
            UnaryOp::Minus => (matches!(ty, Type::INT | Type::REAL), ty, "`-` takes a number"),
            UnaryOp::Not => (ty == Type::BOOLEAN, ty, "`!` takes a `boolean`"),
            UnaryOp::Complement => (ty == Type::INT, ty, "`~` takes an `int`"),
            UnaryOp::Length => (
                ty == Type::STRING || ty.dimensions > 0,
                Type::INT,
                "`#` takes an array or a string",
            ),
            UnaryOp::Text => (true, Type::STRING, "`$` takes anything"),
        };
        if !is_allowed {
            self.report.add(&codes::BAD_OPERAND, operand.loc, format!("{rule}, and not `{ty}`"));
            return None;
        }
        Some((ExprKind::Unary { op, operand: Box::new(operand) }, result))
    }

    /// Both sides are brought to one type, and that type must suit the operator.
    pub fn binary(&mut self, op: BinaryOp, left: Expr<Labelled>, right: Expr<Labelled>) -> Checked {
        let (left, right) = (self.expr(left), self.expr(right));
        let (left, right) = (left?, right?);
        let compares_identity = matches!(op, BinaryOp::Equal | BinaryOp::NotEqual);
        let has_bare_null = !compares_identity && [left.ty, right.ty].contains(&Type::NULL);
        let common = self.common_type(left.ty, right.ty).filter(|_| !has_bare_null);
        let (rule, result) = self.rule(op, common);
        let Some((ty, result)) = common.zip(result) else {
            let help = match (op, left.ty, right.ty) {
                (BinaryOp::Add, Type::STRING, _) | (BinaryOp::Add, _, Type::STRING) => {
                    "`+` joins two strings, and `$` turns any value into one".into()
                }
                (
                    BinaryOp::BitAnd | BinaryOp::BitOr | BinaryOp::BitXor,
                    Type::INT,
                    Type::BOOLEAN,
                ) => {
                    format!("a comparison binds tighter than `{op}`, so write `(a {op} b) == c`")
                }
                (_, Type::CHAR, Type::INT) | (_, Type::INT, Type::CHAR) => {
                    conversion_hint(Type::INT, Type::CHAR).unwrap_or_default().into()
                }
                _ => format!("`{op}` takes {rule}"),
            };
            let message = format!("`{op}` cannot combine `{}` and `{}`", left.ty, right.ty);
            return self.clash(message, &left, &right, help);
        };
        let (left, right) = (Box::new(convert(left, ty)), Box::new(convert(right, ty)));
        Some((ExprKind::Binary { op, left, right }, result))
    }

    /// What the operator takes, in words; and its result, if it takes operands of this type.
    fn rule(&self, op: BinaryOp, operands: Option<Type>) -> (&'static str, Option<Type>) {
        use BinaryOp::*;
        let among = |types: &[Type]| operands.filter(|ty| types.contains(ty));
        match op {
            Add => ("two numbers or two strings", among(&[Type::INT, Type::REAL, Type::STRING])),
            Sub | Mul | Div => ("two numbers", among(&[Type::INT, Type::REAL])),
            Rem | ShiftLeft | ShiftRight | BitAnd | BitOr | BitXor => {
                ("two `int`s", among(&[Type::INT]))
            }
            And | Or => ("two `boolean`s", among(&[Type::BOOLEAN])),
            Equal | NotEqual => (
                "two numbers, two values of one type, or a reference and `null`",
                Some(Type::BOOLEAN),
            ),
            Less | LessOrEqual | Greater | GreaterOrEqual => {
                let is_enum = operands.and_then(|ty| self.declared.literals(ty)).is_some();
                let is_ordered =
                    is_enum || among(&[Type::INT, Type::REAL, Type::CHAR, Type::STRING]).is_some();
                (
                    "two numbers, two `char`s, two strings or two values of one enum",
                    is_ordered.then_some(Type::BOOLEAN),
                )
            }
        }
    }

    pub fn choice(
        &mut self,
        condition: Expr<Labelled>,
        then: Expr<Labelled>,
        otherwise: Expr<Labelled>,
    ) -> Checked {
        let (condition, then, otherwise) =
            (self.condition(condition), self.expr(then), self.expr(otherwise));
        let (then, otherwise) = (then?, otherwise?);
        let Some(ty) = self.common_type(then.ty, otherwise.ty) else {
            let message = format!("`?` cannot choose between `{}` and `{}`", then.ty, otherwise.ty);
            return self.clash(
                message,
                &then,
                &otherwise,
                "one side must fit the type of the other".into(),
            );
        };
        let (then, otherwise) = (Box::new(convert(then, ty)), Box::new(convert(otherwise, ty)));
        Some((ExprKind::Choice { condition: Box::new(condition?), then, otherwise }, ty))
    }

    fn clash(
        &mut self,
        message: String,
        left: &Expr<Typed>,
        right: &Expr<Typed>,
        help: String,
    ) -> Checked {
        let error = self.report.add(&codes::BAD_OPERAND, left.loc, message);
        error
            .label(format!("this is `{}`", left.ty))
            .related(right.loc, format!("this is `{}`", right.ty))
            .help(help);
        None
    }
}
