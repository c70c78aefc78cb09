//! What the checker knows, and the one relation that all its rules rest on: compatibility.

use std::rc::Rc;

use dana_ir::diagnostic::{Diagnostic, Report};
use dana_ir::hana::{Base, Expr, ExprKind, Header, Type, Typed};
use dana_ir::stage::Has;
use dana_ir::{Loc, Name};
use rustc_hash::FxHashMap;

use crate::front::hana::declarations::Declarations;
use crate::front::shared::codes;

pub struct Checker<'a> {
    pub declared: Declarations,
    pub variables: FxHashMap<Name, Known>,
    /// The function whose body is being checked.
    pub current: Option<Rc<Header>>,
    pub report: &'a mut Report,
}

/// What is known about a variable.
#[derive(Clone, Copy)]
pub struct Known {
    pub ty: Type,
    /// If it cannot be written, what to call it in the error that says so.
    pub fixed_as: Option<&'static str>,
    pub loc: Loc,
}

/// What calls for a type, for an error to point to.
pub struct Reason<'a> {
    pub loc: Loc,
    pub label: &'a str,
}

impl Checker<'_> {
    /// Whether a value of the first type can stand where the second is wanted.
    pub fn is_compatible(&self, found: Type, wanted: Type) -> bool {
        found == wanted
            || (found, wanted) == (Type::INT, Type::REAL)
            || (found == Type::NULL && self.declared.is_reference(wanted))
    }

    /// The type of one side, if the other is compatible with it.
    pub fn common_type(&self, left: Type, right: Type) -> Option<Type> {
        if self.is_compatible(right, left) {
            Some(left)
        } else if self.is_compatible(left, right) {
            Some(right)
        } else {
            None
        }
    }

    /// The expression as a value of that type.
    pub fn fit(
        &mut self,
        expr: Expr<Typed>,
        wanted: Type,
        reason: Option<Reason>,
    ) -> Option<Expr<Typed>> {
        if self.is_compatible(expr.ty, wanted) {
            return Some(convert(expr, wanted));
        }
        if self.declared.is_sound(wanted) {
            let found = expr.ty;
            let message = format!("expected `{wanted}`, found `{found}`");
            let error = self.report.add(&codes::MISMATCH, expr.loc, message);
            error.label(format!("this is `{found}`"));
            error.help = conversion_hint(wanted, found).map(String::from);
            if let Some(Reason { loc, label }) = reason {
                point_to(error, loc, label);
            }
        }
        None
    }
}

/// Says outright what compatibility allows. `null` needs no conversion.
pub fn convert(expr: Expr<Typed>, wanted: Type) -> Expr<Typed> {
    match (expr.ty, wanted) {
        (Type::INT, Type::REAL) => {
            Expr { loc: expr.loc, kind: ExprKind::ToReal(Has, Box::new(expr)), ty: wanted }
        }
        _ => expr,
    }
}

pub fn conversion_hint(wanted: Type, found: Type) -> Option<&'static str> {
    Some(match (wanted, found) {
        _ if wanted.to_string() == found.to_string() => {
            "two declarations make two types, even with the same name"
        }
        (_, Type::NULL) => "only strings, arrays, structs, streams and threads can be `null`",
        (Type::INT, Type::REAL) => "`truncate(…)` turns a `real` into an `int`",
        (Type::INT | Type::REAL, Type::CHAR) => "`codepoint(…)` turns a `char` into an `int`",
        (Type::CHAR, Type::INT) => "`character(…)` turns an `int` into a `char`",
        (Type::CHAR, Type::STRING) => "a single character goes in single quotes",
        (Type::STRING, _) => "`$` turns any value into a string",
        _ if (wanted.base, found.base) == (Base::Real, Base::Int)
            && wanted.dimensions == found.dimensions =>
        {
            "an `int` becomes a `real` by itself, but an array of them does not"
        }
        _ => return None,
    })
}

/// The library's functions have no place in the source to point to.
pub fn point_to<'a>(error: &'a mut Diagnostic, place: Loc, label: &str) -> &'a mut Diagnostic {
    if place == Loc::default() { error } else { error.related(place, label) }
}

/// `1 field`, `2 fields`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
