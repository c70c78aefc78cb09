//! The typing rules for making arrays and for indexing them. Each gives `None` after an error.

use dana_ir::Loc;
use dana_ir::donsus::{Base, Expr, ExprKind, Named, Type, Typed};

use super::context::{Checker, Guess, Inferred};
use super::conversions::common_type;
use crate::front::shared::codes;
use crate::front::shared::recovery::check_all;

impl Checker<'_> {
    /// An array in a place that says what its elements are, because of what stands at `why`.
    pub fn array_of(
        &mut self,
        base: Base,
        items: Vec<Expr<Named>>,
        why: Option<Loc>,
        loc: Loc,
    ) -> Option<Inferred> {
        let items = items.into_iter().map(|item| self.check(item, Type::Scalar(base), why));
        Some(array(check_all(items)?, base, loc))
    }

    /// With no place to say what they should be, the elements must agree among themselves.
    pub fn array_by_itself(&mut self, items: Vec<Expr<Named>>, loc: Loc) -> Option<Inferred> {
        let items = check_all(items.into_iter().map(|item| self.infer(item)))?;
        let Some(widest) = items.iter().map(Inferred::guess).reduce(wider) else {
            let message = "nothing tells the type of this array's elements";
            self.report.add(&codes::MISMATCH, loc, message).help("put it in a variable first");
            return None;
        };
        let Type::Scalar(base) = widest.ty else {
            let error = self.report.add(&codes::MISMATCH, loc, "an array cannot hold arrays");
            error.help("index one array by `row * width + column`");
            return None;
        };
        let items = items.into_iter().map(|item| self.convert(item, widest.ty, None));
        Some(array(items.collect::<Option<_>>()?, base, loc))
    }

    /// `array[index]`
    pub fn element(
        &mut self,
        array: Expr<Named>,
        index: Expr<Named>,
        loc: Loc,
    ) -> Option<Inferred> {
        let (array, index) = Option::zip(self.value(array), self.value(index))?;
        if !array.ty.is_array() {
            let message = format!("only an array can be indexed, and this is `{}`", array.ty);
            self.report.add(&codes::BAD_OPERAND, array.loc, message);
            return None;
        }
        if !index.ty.is(Base::is_integer) {
            let message = format!("an index is an integer, and this is `{}`", index.ty);
            self.report.add(&codes::MISMATCH, index.loc, message);
            return None;
        }
        if is_plainly_outside(&index, array.ty) {
            let message = format!("this index is outside `{}`", array.ty);
            let warning = self.report.add(&codes::INDEX_OUT_OF_RANGE, index.loc, message);
            warning.help("indices go from 0 to one less than the length");
        }
        let ty = Type::Scalar(array.ty.base());
        let kind = ExprKind::Index { array: Box::new(array), index: Box::new(index) };
        Some(Inferred { expr: Expr { kind, ty, loc }, is_open: false })
    }
}

fn array(items: Vec<Expr<Typed>>, base: Base, loc: Loc) -> Inferred {
    let ty = Type::Fixed(base, items.len() as u32);
    Inferred { expr: Expr { kind: ExprKind::Array(items), ty, loc }, is_open: false }
}

/// The type that suits both. If there is none the first stands, and converting the other will fail.
fn wider(so_far: Guess, next: Guess) -> Guess {
    match common_type(so_far, next) {
        Some(ty) => Guess { ty, is_open: so_far.is_open && next.is_open },
        None => so_far,
    }
}

/// Whether the index is a literal that no array of this type has a place for.
fn is_plainly_outside(index: &Expr<Typed>, array: Type) -> bool {
    match &index.kind {
        ExprKind::Int(index) => array.length().is_some_and(|length| *index >= length.into()),
        ExprKind::Negate(operand) => matches!(operand.kind, ExprKind::Int(1..)),
        _ => false,
    }
}
