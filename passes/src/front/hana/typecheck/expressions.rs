//! The type of each form of expression, and which of them can be written to.

use dana_ir::hana::*;

use super::context::{Checker, point_to};
use crate::front::shared::codes;

impl Checker<'_> {
    pub fn expr(&mut self, Expr { kind, loc, .. }: Expr<Labelled>) -> Option<Expr<Typed>> {
        let typed = |kind, ty| Expr { kind, ty, loc };
        let expr = match kind {
            ExprKind::Null => typed(ExprKind::Null, Type::NULL),
            ExprKind::True => typed(ExprKind::True, Type::BOOLEAN),
            ExprKind::False => typed(ExprKind::False, Type::BOOLEAN),
            ExprKind::Int(value) => typed(ExprKind::Int(value), Type::INT),
            ExprKind::Real(value) => typed(ExprKind::Real(value), Type::REAL),
            ExprKind::Char(code) => typed(ExprKind::Char(code), Type::CHAR),
            ExprKind::String(text) => typed(ExprKind::String(text), Type::STRING),
            ExprKind::Var(name) => typed(ExprKind::Var(name), self.variables.get(&name)?.ty),
            ExprKind::Step(step) => typed(ExprKind::Step(self.step(step)?), Type::INT),
            ExprKind::Start(call) => typed(ExprKind::Start(self.call(call)?), Type::THREAD),
            ExprKind::Call(call) => self.call_for_value(call, loc)?,
            ExprKind::Enum { enumeration, literal } => self.literal(enumeration, literal, loc)?,
            ExprKind::Index { sequence, index } => self.index(*sequence, *index, loc)?,
            ExprKind::Slice { sequence, first, last } => {
                self.slice(*sequence, *first, *last, loc)?
            }
            ExprKind::Field { object, field } => self.field(*object, field, loc)?,
            ExprKind::NewSized { element, lengths } => self.new_sized(element, lengths, loc)?,
            ExprKind::New { whole, parts } => self.new_listed(whole, parts, loc)?,
            ExprKind::Unary { op, operand } => self.unary(op, *operand, loc)?,
            ExprKind::Binary { op, left, right } => self.binary(op, *left, *right, loc)?,
            ExprKind::Choice { condition, then, otherwise } => {
                self.choice(*condition, *then, *otherwise, loc)?
            }
        };
        if self.declared.is_sound(expr.ty) { Some(expr) } else { None }
    }

    /// An expression that must be compatible with that type.
    pub fn expect(&mut self, expr: Expr<Labelled>, wanted: Type) -> Option<Expr<Typed>> {
        let expr = self.expr(expr)?;
        self.fit(expr, wanted, None)
    }

    pub fn condition(&mut self, expr: Expr<Labelled>) -> Option<Expr<Typed>> {
        let expr = self.expr(expr)?;
        if expr.ty == Type::BOOLEAN {
            return Some(expr);
        }
        let message = format!("expected a `boolean` condition, found `{}`", expr.ty);
        self.report.add(&codes::NOT_A_CONDITION, expr.loc, message).help(match expr.ty {
            Type::INT | Type::REAL => "compare it with something, as in `… != 0`",
            ty if self.declared.is_reference(ty) => "compare it with something, as in `… != null`",
            _ => "compare it with something",
        });
        None
    }

    pub fn step(&mut self, Step { op, target }: Step<Labelled>) -> Option<Step<Typed>> {
        let target = self.writable(*target)?;
        if target.ty != Type::INT {
            let message = format!("`++` and `--` take an `int`, and not `{}`", target.ty);
            self.report.add(&codes::BAD_OPERAND, target.loc, message);
            return None;
        }
        Some(Step { op, target: Box::new(target) })
    }

    /// An expression that is being assigned to.
    pub fn writable(&mut self, target: Expr<Labelled>) -> Option<Expr<Typed>> {
        let target = self.expr(target)?;
        let (message, help) = match &target.kind {
            ExprKind::Var(name) => {
                let known = self.variables[name];
                let Some(what) = known.fixed_as else { return Some(target) };
                let message = format!("`{}` is {what}, and cannot be changed", name.short());
                let error = self.report.add(&codes::NOT_ASSIGNABLE, target.loc, message);
                point_to(error, known.loc, "defined here");
                return None;
            }
            ExprKind::Index { sequence, .. } if sequence.ty == Type::STRING => (
                "a string cannot be changed",
                "make a new one from slices and `+`, or use a `char[]`",
            ),
            ExprKind::Index { .. } | ExprKind::Field { .. } => return Some(target),
            ExprKind::Slice { .. } => {
                ("a slice is a copy, and cannot be assigned to", "assign the elements one by one")
            }
            _ => (
                "this is a value, and not a place that can be changed",
                "put it in a variable first",
            ),
        };
        self.report.add(&codes::NOT_ASSIGNABLE, target.loc, message).help(help);
        None
    }
}
