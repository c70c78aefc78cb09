//! How a value comes to have the type that its place wants: a literal takes it, and a number widens.

use dana_ir::Loc;
use dana_ir::diagnostic::Diagnostic;
use dana_ir::donsus::{Base, Expr, ExprKind, Type, Typed};
use dana_ir::stage::Has;

use super::context::{Checker, Inferred};
use crate::front::shared::codes;

impl Checker<'_> {
    /// `why` is the place in the source that asks for this type, if there is one.
    pub fn convert(
        &mut self,
        value: Inferred,
        wanted: Type,
        why: Option<Loc>,
    ) -> Option<Expr<Typed>> {
        let (found, loc) = (value.expr.ty, value.expr.loc);
        if value.is_open && is_same_kind(found, wanted) {
            return self.settle(value, wanted);
        }
        let is_array_of_same =
            found.is_array() && wanted.is_array() && found.base() == wanted.base();
        if found == wanted
            || is_array_of_same && wanted.length().is_none_or(|it| found.length() == Some(it))
        {
            return Some(value.expr);
        }
        if widens(found, wanted) {
            return Some(Expr {
                kind: ExprKind::Widen(Has, Box::new(value.expr)),
                ty: wanted,
                loc,
            });
        }
        let error =
            self.report.add(&codes::MISMATCH, loc, format!("expected `{wanted}`, found `{found}`"));
        explain(error.label(format!("this is `{found}`")), &value, wanted);
        error.related.extend(why.map(|why| (why, format!("`{wanted}` is wanted because of this"))));
        None
    }

    /// For a place that takes any type.
    pub fn by_default(&mut self, value: Inferred) -> Option<Expr<Typed>> {
        let ty = value.expr.ty;
        self.convert(value, ty, None)
    }

    /// Gives an open expression its type, provided that each literal in it fits.
    fn settle(&mut self, mut value: Inferred, ty: Type) -> Option<Expr<Typed>> {
        self.retype(&mut value.expr, ty.base(), None).map(|()| value.expr)
    }

    /// `minus` is the place of the negation that this is the operand of.
    fn retype(&mut self, expr: &mut Expr<Typed>, base: Base, minus: Option<Loc>) -> Option<()> {
        expr.ty = Type::Scalar(base);
        let range = match &mut expr.kind {
            ExprKind::Negate(operand) => {
                self.retype(operand, base, Some(expr.loc))?;
                return self.negatable(expr.ty, expr.loc);
            }
            ExprKind::Binary { left, right, .. } => {
                return self.retype(left, base, None).and(self.retype(right, base, None));
            }
            ExprKind::Int(magnitude) => {
                let count = 1_i128 << base.scalar().bits();
                let range = if base.is_signed() { -count / 2..count / 2 } else { 0..count };
                if range.contains(&(i128::from(*magnitude) * if minus.is_some() { -1 } else { 1 }))
                {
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
        let error = self
            .report
            .add(&codes::LITERAL_OUT_OF_RANGE, minus.unwrap_or(expr.loc), message)
            .label(range);
        error.help(
            "a literal takes its type from the other operand, or else from where the value goes",
        );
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
pub fn common_type(
    (left, is_left_open): (Type, bool),
    (right, is_right_open): (Type, bool),
) -> Option<Type> {
    match (is_left_open, is_right_open) {
        (true, _) => is_same_kind(left, right).then_some(right),
        (_, true) => is_same_kind(left, right).then_some(left),
        _ if widens(left, right) => Some(right),
        _ => (left == right || widens(right, left)).then_some(left),
    }
}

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
