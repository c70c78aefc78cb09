//! The typing rules for operators.

use dana_ir::Loc;
use dana_ir::hana::*;

use super::context::{Checker, conversion_hint, convert};
use crate::front::shared::codes;

impl Checker<'_> {
    pub fn unary(&mut self, op: UnaryOp, operand: Expr<Labelled>, loc: Loc) -> Option<Expr<Typed>> {
        let operand = self.expr(operand)?;
        let found = operand.ty;
        let (is_allowed, rule) = match op {
            UnaryOp::Minus => (matches!(found, Type::INT | Type::REAL), "`-` takes a number"),
            UnaryOp::Not => (found == Type::BOOLEAN, "`!` takes a `boolean`"),
            UnaryOp::Complement => (found == Type::INT, "`~` takes an `int`"),
            UnaryOp::Length => {
                (found == Type::STRING || found.dimensions > 0, "`#` takes an array or a string")
            }
            UnaryOp::Text => (true, "`$` takes anything"),
        };
        if !is_allowed {
            self.report.add(&codes::BAD_OPERAND, operand.loc, format!("{rule}, and not `{found}`"));
            return None;
        }
        let ty = match op {
            UnaryOp::Minus | UnaryOp::Not | UnaryOp::Complement => found,
            UnaryOp::Length => Type::INT,
            UnaryOp::Text => Type::STRING,
        };
        Some(Expr { kind: ExprKind::Unary { op, operand: Box::new(operand) }, ty, loc })
    }

    /// Both sides are brought to one type, and that type must suit the operator.
    pub fn binary(
        &mut self,
        op: BinaryOp,
        left: Expr<Labelled>,
        right: Expr<Labelled>,
        loc: Loc,
    ) -> Option<Expr<Typed>> {
        let (left, right) = Option::zip(self.expr(left), self.expr(right))?;
        let takes_null = matches!(op, BinaryOp::Equal | BinaryOp::NotEqual);
        let has_null = left.ty == Type::NULL || right.ty == Type::NULL;
        if (takes_null || !has_null)
            && let Some(common) = self.common_type(left.ty, right.ty)
            && let Some(ty) = self.result(op, common)
        {
            let left = Box::new(convert(left, common));
            let right = Box::new(convert(right, common));
            return Some(Expr { kind: ExprKind::Binary { op, left, right }, ty, loc });
        }
        let message = format!("`{op}` cannot combine `{}` and `{}`", left.ty, right.ty);
        self.report_clash(message, &left, &right, &advice(op, left.ty, right.ty));
        None
    }

    /// The type of the operator's result, if it takes operands of this type.
    fn result(&self, op: BinaryOp, operands: Type) -> Option<Type> {
        use BinaryOp::*;
        let is_number = matches!(operands, Type::INT | Type::REAL);
        let is_enum = || self.declared.literals(operands).is_some();
        let is_ordered = || is_number || matches!(operands, Type::CHAR | Type::STRING) || is_enum();
        match op {
            Add if operands == Type::STRING => Some(Type::STRING),
            Add | Sub | Mul | Div if is_number => Some(operands),
            Rem | ShiftLeft | ShiftRight if operands == Type::INT => Some(Type::INT),
            BitAnd | BitOr | BitXor if operands == Type::INT => Some(Type::INT),
            And | Or if operands == Type::BOOLEAN => Some(Type::BOOLEAN),
            Equal | NotEqual => Some(Type::BOOLEAN),
            Less | LessOrEqual | Greater | GreaterOrEqual if is_ordered() => Some(Type::BOOLEAN),
            _ => None,
        }
    }

    /// `condition ? then : otherwise`
    pub fn choice(
        &mut self,
        condition: Expr<Labelled>,
        then: Expr<Labelled>,
        otherwise: Expr<Labelled>,
        loc: Loc,
    ) -> Option<Expr<Typed>> {
        let condition = self.condition(condition);
        let (then, otherwise) = Option::zip(self.expr(then), self.expr(otherwise))?;
        let Some(ty) = self.common_type(then.ty, otherwise.ty) else {
            let message = format!("`?` cannot choose between `{}` and `{}`", then.ty, otherwise.ty);
            let help = "one side must fit the type of the other";
            self.report_clash(message, &then, &otherwise, help);
            return None;
        };
        let condition = Box::new(condition?);
        let then = Box::new(convert(then, ty));
        let otherwise = Box::new(convert(otherwise, ty));
        Some(Expr { kind: ExprKind::Choice { condition, then, otherwise }, ty, loc })
    }

    fn report_clash(
        &mut self,
        message: String,
        left: &Expr<Typed>,
        right: &Expr<Typed>,
        help: &str,
    ) {
        let error = self.report.add(&codes::BAD_OPERAND, left.loc, message);
        error
            .label(format!("this is `{}`", left.ty))
            .related(right.loc, format!("this is `{}`", right.ty))
            .help(help);
    }
}

/// The likely cure for operands that do not suit, or else what the operator takes.
fn advice(op: BinaryOp, left: Type, right: Type) -> String {
    use BinaryOp::*;
    match (op, left, right) {
        (Add, Type::STRING, _) | (Add, _, Type::STRING) => {
            "`+` joins two strings, and `$` turns any value into one".into()
        }
        (BitAnd | BitOr | BitXor, Type::INT, Type::BOOLEAN) => {
            format!("a comparison binds tighter than `{op}`, so write `(a {op} b) == c`")
        }
        (_, Type::CHAR, Type::INT) | (_, Type::INT, Type::CHAR) => {
            conversion_hint(Type::INT, Type::CHAR).unwrap_or_default().into()
        }
        _ => format!("`{op}` takes {}", operands_in_words(op)),
    }
}

fn operands_in_words(op: BinaryOp) -> &'static str {
    use BinaryOp::*;
    match op {
        Add => "two numbers or two strings",
        Sub | Mul | Div => "two numbers",
        Rem | ShiftLeft | ShiftRight | BitAnd | BitOr | BitXor => "two `int`s",
        And | Or => "two `boolean`s",
        Equal | NotEqual => "two numbers, two values of one type, or a reference and `null`",
        Less | LessOrEqual | Greater | GreaterOrEqual => {
            "two numbers, two `char`s, two strings or two values of one enum"
        }
    }
}
