//! The typing rules for making arrays and structs.

use dana_ir::Loc;
use dana_ir::hana::*;

use super::context::{Checker, Reason, counted};
use crate::front::shared::codes;
use crate::front::shared::recovery::check_all;

impl Checker<'_> {
    /// `new T[m][n]`, which has a dimension for each length.
    pub fn new_sized(
        &mut self,
        element: Type,
        lengths: Vec<Expr<Labelled>>,
        loc: Loc,
    ) -> Option<Expr<Typed>> {
        let lengths = check_all(lengths.into_iter().map(|length| self.expect(length, Type::INT)))?;
        let ty = lengths.iter().fold(element, |ty, _| ty.array());
        Some(Expr { kind: ExprKind::NewSized { element, lengths }, ty, loc })
    }

    /// `new T{a, b}`, which lists an array's elements or a struct's fields.
    pub fn new_listed(
        &mut self,
        ty: Type,
        parts: Vec<Expr<Labelled>>,
        loc: Loc,
    ) -> Option<Expr<Typed>> {
        let parts: Vec<_> = parts.into_iter().map(|part| self.expr(part)).collect();
        if !self.declared.is_sound(ty) {
            return None;
        }
        let parts = match ty.element() {
            Some(element) => {
                check_all(parts.into_iter().map(|part| self.fit(part?, element, None)))
            }
            None => self.fit_fields(ty, parts, loc),
        };
        Some(Expr { kind: ExprKind::New { whole: ty, parts: parts? }, ty, loc })
    }

    fn fit_fields(
        &mut self,
        ty: Type,
        parts: Vec<Option<Expr<Typed>>>,
        loc: Loc,
    ) -> Option<Vec<Expr<Typed>>> {
        let Some(fields) = self.declared.fields(ty) else {
            let message = format!("`{ty}` is neither an array nor a struct");
            let error = self.report.add(&codes::BAD_NEW, loc, message);
            error.help(format!("for an array, write `new {ty}[]{{…}}`"));
            return None;
        };
        if parts.len() != fields.len() {
            let wanted = counted(fields.len(), "field");
            let message = format!("`{ty}` has {wanted}, and this gives {}", parts.len());
            let error = self.report.add(&codes::BAD_NEW, loc, message);
            error.help("list every field, in order");
            error.related(self.declared.places[&ty.name()?], "defined here");
            return None;
        }
        check_all(parts.into_iter().zip(fields.values()).map(|(part, field)| {
            self.fit(part?, field.ty, Some(Reason { loc: field.loc, label: "the field" }))
        }))
    }
}
