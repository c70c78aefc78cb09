//! What the checker knows. Names are unique by now, so one flat table serves all scopes.

use std::rc::Rc;

use dana_ir::dana::{Base, Builtin, Expr, Header, Parameter, Type, Typed};
use dana_ir::diagnostic::{Diagnostic, Report};
use dana_ir::syntax::Word;
use dana_ir::{Loc, Name};
use rustc_hash::FxHashMap;

use crate::front::shared::codes;

pub struct Checker<'a> {
    pub variables: FxHashMap<Name, Type>,
    pub units: FxHashMap<Name, Rc<Header>>,
    /// The unit whose body is being checked.
    pub current: Option<Rc<Header>>,
    pub strict_conditions: bool,
    pub report: &'a mut Report,
}

impl<'a> Checker<'a> {
    pub fn new(strict_conditions: bool, report: &'a mut Report) -> Self {
        let units = Builtin::ALL
            .iter()
            .map(|&builtin| (builtin.name(), Rc::new(header_of(builtin))))
            .collect();
        Checker { variables: FxHashMap::default(), units, current: None, strict_conditions, report }
    }

    /// Reports an expression that should have had another type.
    pub fn mismatch(&mut self, expected: &Type, found: &Expr<Typed>) -> &mut Diagnostic {
        let message = format!("expected `{expected}`, found `{}`", found.ty);
        let error = self.report.add(&codes::MISMATCH, found.loc, message);
        error.label(format!("this is `{}`", found.ty));
        if let Some(hint) = conversion_hint(expected, &found.ty) {
            error.help(hint);
        }
        error
    }
}

/// How to get the one type from the other, for the mix-ups that are common.
pub fn conversion_hint(expected: &Type, found: &Type) -> Option<&'static str> {
    Some(match (expected.base, expected.is_array(), found.base, found.is_array()) {
        (_, _, Base::Condition, _) => {
            "a condition is not a value: test it with `if`, and assign in each arm"
        }
        (Base::Int, false, Base::Byte, false) => "`extend(…)` turns a `byte` into an `int`",
        (Base::Byte, false, Base::Int, false) => "`shrink(…)` turns an `int` into a `byte`",
        (Base::Byte, false, Base::Byte, true) => "a single character goes in single quotes",
        (Base::Byte, true, Base::Byte, false) => "a string goes in double quotes",
        _ => return None,
    })
}

fn header_of(builtin: Builtin) -> Header {
    let loc = Loc::default();
    let parameter = |(name, ty)| Parameter { name: Name::new(name), is_ref: false, ty, loc };
    let parameters = builtin.parameters().into_iter().map(parameter).collect();
    Header { name: builtin.name(), parameters, result: builtin.result(), loc }
}
