//! How a value comes to have the type that its place wants: a literal takes it, and a number
//! widens.

use dana_ir::Loc;
use dana_ir::diagnostic::Diagnostic;
use dana_ir::donsus::{Base, Expr, ExprKind, Type, Typed};
use dana_ir::stage::Has;

use super::context::{Checker, Guess, Inferred};
use crate::front::shared::codes;

impl Checker<'_> {
    /// `why` is the place in the source that asks for this type, if there is one.
    pub fn convert(
        &mut self,
        value: Inferred,
        wanted: Type,
        why: Option<Loc>,
    ) -> Option<Expr<Typed>> {
        let Expr { ty: found, loc, .. } = value.expr;
        if value.is_open && is_same_kind(found, wanted) {
            let mut expr = value.expr;
            self.settle(&mut expr, wanted.base(), None)?;
            return Some(expr);
        }
        if found == wanted || array_fits(found, wanted) {
            return Some(value.expr);
        }
        if widens(found, wanted) {
            let kind = ExprKind::Widen(Has, Box::new(value.expr));
            return Some(Expr { kind, ty: wanted, loc });
        }
        let message = format!("expected `{wanted}`, found `{found}`");
        let error = self.report.add(&codes::MISMATCH, loc, message);
        error.label(format!("this is `{found}`"));
        explain(error, &value, wanted);
        if let Some(why) = why {
            error.related(why, format!("`{wanted}` is wanted because of this"));
        }
        None
    }

    /// For a place that takes any type.
    pub fn by_default(&mut self, value: Inferred) -> Option<Expr<Typed>> {
        let ty = value.expr.ty;
        self.convert(value, ty, None)
    }

    /// Gives an open expression its type, provided that each literal in it fits. `minus` is the
    /// place of the negation that it is the operand of, if any.
    fn settle(&mut self, expr: &mut Expr<Typed>, base: Base, minus: Option<Loc>) -> Option<()> {
        expr.ty = Type::Scalar(base);
        let limits = match &mut expr.kind {
            ExprKind::Negate(operand) => {
                self.settle(operand, base, Some(expr.loc))?;
                return self.negatable(expr.ty, expr.loc);
            }
            ExprKind::Binary { left, right, .. } => {
                let left = self.settle(left, base, None);
                let right = self.settle(right, base, None);
                return left.and(right);
            }
            ExprKind::Int(magnitude) => {
                let sign = if minus.is_some() { -1 } else { 1 };
                let count = 1_i128 << base.scalar().bits();
                let range = if base.is_signed() { -count / 2..count / 2 } else { 0..count };
                if range.contains(&(sign * i128::from(*magnitude))) {
                    return Some(());
                }
                format!("`{base}` goes from {} to {}", range.start, range.end - 1)
            }
            ExprKind::Float(value) if base == Base::F32 && value.single().is_infinite() => {
                format!("`f32` goes up to about {:.1e}", f32::MAX)
            }
            _ => return Some(()),
        };
        let message = format!("this number does not fit in `{base}`");
        let help =
            "a literal takes its type from the other operand, or else from where the value goes";
        let loc = minus.unwrap_or(expr.loc);
        self.report.add(&codes::LITERAL_OUT_OF_RANGE, loc, message).label(limits).help(help);
        None
    }

    pub fn negatable(&mut self, ty: Type, loc: Loc) -> Option<()> {
        if ty.is(Base::is_signed) || ty.is(Base::is_float) {
            return Some(());
        }
        let error = self.report.add(&codes::BAD_OPERAND, loc, format!("`{ty}` cannot be negated"));
        error.help("only signed integers and floats can");
        None
    }
}

/// The one type that both can be given, if there is one. An open operand goes along with the other.
pub fn common_type(left: Guess, right: Guess) -> Option<Type> {
    let can_become = |from: Guess, to: Guess| {
        if from.is_open || to.is_open {
            from.is_open && is_same_kind(from.ty, to.ty)
        } else {
            from.ty == to.ty || widens(from.ty, to.ty)
        }
    };
    if can_become(left, right) {
        Some(right.ty)
    } else if can_become(right, left) {
        Some(left.ty)
    } else {
        None
    }
}

/// An array can stand for another with the same elements, and the same length if that has one.
fn array_fits(found: Type, wanted: Type) -> bool {
    let length_fits = wanted.length().is_none() || wanted.length() == found.length();
    found.is_array() && wanted.is_array() && found.base() == wanted.base() && length_fits
}

/// Whether both are integers, or both are floats.
fn is_same_kind(a: Type, b: Type) -> bool {
    a.is(Base::is_integer) && b.is(Base::is_integer) || a.is(Base::is_float) && b.is(Base::is_float)
}

/// Whether every value of one type is also a value of another.
fn widens(from: Type, to: Type) -> bool {
    use Base::*;
    let (Type::Scalar(from), Type::Scalar(to)) = (from, to) else { return false };
    matches!(
        (from, to),
        (Int8, Int16 | Int | Int64)
            | (Int16, Int | Int64)
            | (Int, Int64)
            | (U32, U64 | Int64)
            | (F32, F64)
    )
}

/// Adds the likely reason why a value is not of the wanted type.
pub fn explain(error: &mut Diagnostic, value: &Inferred, wanted: Type) {
    let found = value.expr.ty;
    error.help(match (found.length(), wanted.length()) {
        _ if found.is_array() != wanted.is_array() => return,
        _ if found.is_array() && found.base() != wanted.base() => {
            "the elements must have the very same type".into()
        }
        (Some(has), Some(needs)) => format!("it has {has} elements, and needs exactly {needs}"),
        (None, Some(_)) => {
            "a dynamic array's length is not known in time: copy its elements in a loop".into()
        }
        _ if value.is_open && wanted.is(Base::is_float) => {
            "a float literal has a point, as in `1.0`".into()
        }
        _ if is_same_kind(found, wanted) => {
            format!("not every `{found}` fits in `{wanted}`, and there are no casts")
        }
        _ => "integers, floats, bools and strings never mix".into(),
    });
}
