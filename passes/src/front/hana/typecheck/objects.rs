//! The typing rules for making arrays and structs, for taking them apart, and for the literals of enums.

use dana_ir::hana::*;
use dana_ir::{Loc, Name};

use super::context::{Checked, Checker, all, counted};
use crate::front::shared::codes;
use crate::front::shared::suggest::closest;

impl Checker<'_> {
    pub fn new_sized(&mut self, element: Type, lengths: Vec<Expr<Labelled>>) -> Checked {
        let lengths = all(lengths.into_iter().map(|length| self.expect(length, Type::INT)))?;
        let ty = lengths.iter().fold(element, |ty, _| ty.array());
        Some((ExprKind::NewSized { element, lengths }, ty))
    }

    pub fn new_listed(&mut self, ty: Type, parts: Vec<Expr<Labelled>>, loc: Loc) -> Checked {
        let parts: Vec<_> = parts.into_iter().map(|part| self.expr(part)).collect();
        let (given, parts) = (parts.len(), parts.into_iter());
        let parts = match (ty.element(), self.declared.fields(ty)) {
            _ if !self.declared.is_sound(ty) => None,
            (Some(element), _) => all(parts.map(|part| self.fit(part?, element, None))),
            (_, Some(fields)) if fields.len() == given => {
                let pairs = parts.zip(fields.values());
                all(pairs
                    .map(|(part, field)| self.fit(part?, field.ty, Some((field.loc, "the field")))))
            }
            (_, Some(fields)) => {
                let message = format!(
                    "`{ty}` has {}, and this gives {given}",
                    counted(fields.len(), "field")
                );
                let error = self
                    .report
                    .add(&codes::BAD_NEW, loc, message)
                    .help("list every field, in order");
                error.related(self.declared.places[&ty.name()?], "defined here");
                None
            }
            (None, None) => {
                let error = self.report.add(
                    &codes::BAD_NEW,
                    loc,
                    format!("`{ty}` is neither an array nor a struct"),
                );
                error.help(format!("for an array, write `new {ty}[]{{…}}`"));
                None
            }
        };
        Some((ExprKind::New { whole: ty, parts: parts? }, ty))
    }

    pub fn index(&mut self, sequence: Expr<Labelled>, index: Expr<Labelled>) -> Checked {
        let (sequence, index) = (self.sequence(sequence), self.expect(index, Type::INT));
        let (sequence, index) = (Box::new(sequence?), Box::new(index?));
        if let ExprKind::Unary { op: UnaryOp::Minus, operand } = &index.kind
            && let ExprKind::Int(1..) = operand.kind
        {
            let warning = self.report.add(
                &codes::INDEX_OUT_OF_RANGE,
                index.loc,
                "an index cannot be negative",
            );
            warning.help("the last element of `a` is `a[#a - 1]`");
        }
        let ty = sequence.ty.element().unwrap_or(Type::CHAR);
        Some((ExprKind::Index { sequence, index }, ty))
    }

    pub fn slice(
        &mut self,
        sequence: Expr<Labelled>,
        first: Expr<Labelled>,
        last: Expr<Labelled>,
    ) -> Checked {
        let sequence = self.sequence(sequence);
        let [first, last] = [first, last].map(|bound| self.expect(bound, Type::INT).map(Box::new));
        let ty = sequence.as_ref()?.ty;
        Some((ExprKind::Slice { sequence: Box::new(sequence?), first: first?, last: last? }, ty))
    }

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

    pub fn field(&mut self, object: Expr<Labelled>, field: Identifier) -> Checked {
        let object = Box::new(self.expr(object)?);
        let fields = self.declared.fields(object.ty).unwrap_or_default();
        match fields.get(&field.name) {
            Some(found) => Some((ExprKind::Field { object, field }, found.ty)),
            None => self.no_member(object.ty, "field", field, fields.keys()),
        }
    }

    pub fn literal(&mut self, name: Name, literal: Identifier, loc: Loc) -> Checked {
        let ty = Some(Type::plain(Base::Named(name))).filter(|&ty| self.declared.is_sound(ty))?;
        match self.declared.literals(ty) {
            Some(literals) if literals.contains(&literal.name) => {
                Some((ExprKind::Enum { enumeration: name, literal }, ty))
            }
            Some(literals) => self.no_member(ty, "literal", literal, literals.iter()),
            None => {
                let error = self.report.add(
                    &codes::WRONG_KIND,
                    loc,
                    format!("`{ty}` is a struct, and not an enum"),
                );
                error.related(self.declared.places[&name], "defined here");
                None
            }
        }
    }

    fn no_member<'n>(
        &mut self,
        ty: Type,
        noun: &str,
        wanted: Identifier,
        members: impl Iterator<Item = &'n Name>,
    ) -> Checked {
        let error = self.report.add(
            &codes::NO_MEMBER,
            wanted.loc,
            format!("`{ty}` has no {noun} `{}`", wanted.name),
        );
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
        None
    }
}
