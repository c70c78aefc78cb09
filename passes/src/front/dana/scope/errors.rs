//! What can be wrong with a name that is defined.

use dana_ir::dana::{Header, Parameter};
use dana_ir::diagnostic::Report;
use dana_ir::{Loc, Name};

use super::symbol::{Kind, Symbol, Use};
use crate::front::shared::codes;
use crate::front::shared::scopes::point_to;

/// By now a `decl` should have had its `def`, and a definition its use.
pub fn check_at_end_of_scope(name: Name, symbol: &Symbol, report: &mut Report) {
    match symbol.kind {
        Kind::Declared(_) => {
            let message = format!("`{name}` has a `decl`, but no `def` in the same unit");
            report.add(&codes::BROKEN_DECLARATION, symbol.loc, message);
        }
        Kind::Variable if !symbol.is_used => {
            report.add(&codes::UNUSED, symbol.loc, format!("the variable `{name}` is never used"));
        }
        Kind::Unit if !symbol.is_used => {
            report.add(&codes::UNUSED, symbol.loc, format!("the unit `{name}` is never called"));
        }
        _ => {}
    }
}

/// The two headers may differ only in the names of their parameters.
pub fn check_against_declaration(defined: &Header, declared: &Header, report: &mut Report) {
    let agree =
        |(one, other): (&Parameter, &Parameter)| one.ty == other.ty && one.is_ref == other.is_ref;
    let is_match = defined.result == declared.result
        && defined.parameters.len() == declared.parameters.len()
        && defined.parameters.iter().zip(&declared.parameters).all(agree);
    if !is_match {
        let message = format!("`{}` does not match its `decl`", defined.name);
        report
            .add(&codes::BROKEN_DECLARATION, defined.loc, message)
            .related(declared.loc, "declared here")
            .help("the result type, the parameters' types and each `ref` must be the same");
    }
}

pub fn wrong_kind(name: Name, usage: Use, loc: Loc, symbol: &Symbol, report: &mut Report) {
    let (message, help) = match usage {
        Use::Call => (
            format!("`{name}` is a variable, and cannot be called"),
            format!("to assign to it, write `{name} := …`"),
        ),
        Use::Variable => (
            format!("`{name}` is a unit, and not a variable"),
            format!("to call a function, write `{name}(…)`"),
        ),
    };
    let error = report.add(&codes::WRONG_KIND, loc, message).help(help);
    point_to(error, symbol.loc, "defined here");
}
