//! The typing rules for elements, slices and fields, and for the literals of enums.

use dana_ir::hana::*;
use dana_ir::{Loc, Name};

use super::context::Checker;
use crate::front::shared::codes;
use crate::front::shared::suggest::closest;

impl Checker<'_> {
    pub fn index(
        &mut self,
        sequence: Expr<Labelled>,
        index: Expr<Labelled>,
        loc: Loc,
    ) -> Option<Expr<Typed>> {
        let (sequence, index) =
            Option::zip(self.sequence(sequence), self.expect(index, Type::INT))?;
        if let ExprKind::Unary { op: UnaryOp::Minus, operand } = &index.kind
            && let ExprKind::Int(1..) = operand.kind
        {
            let message = "an index cannot be negative";
            let warning = self.report.add(&codes::INDEX_OUT_OF_RANGE, index.loc, message);
            warning.help("the last element of `a` is `a[#a - 1]`");
        }
        let ty = sequence.ty.element().unwrap_or(Type::CHAR);
        let kind = ExprKind::Index { sequence: Box::new(sequence), index: Box::new(index) };
        Some(Expr { kind, ty, loc })
    }

    pub fn slice(
        &mut self,
        sequence: Expr<Labelled>,
        first: Expr<Labelled>,
        last: Expr<Labelled>,
        loc: Loc,
    ) -> Option<Expr<Typed>> {
        let sequence = self.sequence(sequence);
        let first = self.expect(first, Type::INT).map(Box::new);
        let last = self.expect(last, Type::INT).map(Box::new);
        let sequence = Box::new(sequence?);
        let ty = sequence.ty;
        Some(Expr { kind: ExprKind::Slice { sequence, first: first?, last: last? }, ty, loc })
    }

    /// An expression that must be an array or a string.
    fn sequence(&mut self, expr: Expr<Labelled>) -> Option<Expr<Typed>> {
        let expr = self.expr(expr)?;
        if expr.ty != Type::STRING && expr.ty.element().is_none() {
            let message =
                format!("`{}` is neither an array nor a string, so it has no elements", expr.ty);
            self.report.add(&codes::BAD_OPERAND, expr.loc, message);
            return None;
        }
        Some(expr)
    }

    pub fn field(
        &mut self,
        object: Expr<Labelled>,
        field: Identifier,
        loc: Loc,
    ) -> Option<Expr<Typed>> {
        let object = Box::new(self.expr(object)?);
        let fields = self.declared.fields(object.ty).unwrap_or_default();
        let Some(&Field { ty, .. }) = fields.get(&field.name) else {
            self.report_no_member(object.ty, "field", field, fields.keys());
            return None;
        };
        Some(Expr { kind: ExprKind::Field { object, field }, ty, loc })
    }

    /// `enumeration::literal`
    pub fn literal(
        &mut self,
        enumeration: Name,
        literal: Identifier,
        loc: Loc,
    ) -> Option<Expr<Typed>> {
        let ty = Type::plain(Base::Named(enumeration));
        if !self.declared.is_sound(ty) {
            return None;
        }
        let Some(literals) = self.declared.literals(ty) else {
            let message = format!("`{ty}` is a struct, and not an enum");
            let error = self.report.add(&codes::WRONG_KIND, loc, message);
            error.related(self.declared.places[&enumeration], "defined here");
            return None;
        };
        if !literals.contains(&literal.name) {
            self.report_no_member(ty, "literal", literal, literals.iter());
            return None;
        }
        Some(Expr { kind: ExprKind::Enum { enumeration, literal }, ty, loc })
    }

    fn report_no_member<'n>(
        &mut self,
        ty: Type,
        noun: &str,
        wanted: Identifier,
        members: impl Iterator<Item = &'n Name>,
    ) {
        let message = format!("`{ty}` has no {noun} `{}`", wanted.name);
        let error = self.report.add(&codes::NO_MEMBER, wanted.loc, message);
        if let Some(name) = ty.name() {
            error.related(self.declared.places[&name], "defined here");
        }
        if let Some(similar) = closest(wanted.name.stem(), members.map(|member| member.stem())) {
            error.help(format!("did you mean `{similar}`?"));
        } else if (ty == Type::STRING || ty.dimensions > 0)
            && matches!(wanted.name.stem(), "length" | "size" | "len")
        {
            error.help("the length of an array or a string `a` is `#a`");
        }
    }
}
