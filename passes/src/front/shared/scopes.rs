//! Nested scopes.

use dana_ir::diagnostic::{Diagnostic, Report};
use dana_ir::{IndexMap, Loc, Name};

use super::codes;
use super::suggest::closest;

/// What each visible name means, innermost scope last.
pub struct Scopes<T> {
    scopes: Vec<IndexMap<Name, T>>,
    /// Looking for a similar name reads every scope, so a file full of errors must not do it for ever.
    suggestions_left: u32,
}

impl<T> Scopes<T> {
    /// Starts with one scope, the outermost.
    pub fn new() -> Self {
        Scopes { scopes: vec![IndexMap::default()], suggestions_left: 100 }
    }

    pub fn enter(&mut self) {
        self.scopes.push(IndexMap::default());
    }

    /// Ends the innermost scope, and gives its definitions in their order.
    pub fn leave(&mut self) -> IndexMap<Name, T> {
        self.scopes.pop().unwrap_or_default()
    }

    pub fn innermost(&mut self) -> &mut IndexMap<Name, T> {
        self.scopes.last_mut().expect("the outermost scope is never left")
    }

    pub fn find(&mut self, name: Name) -> Option<&mut T> {
        self.scopes.iter_mut().rev().find_map(|scope| scope.get_mut(&name))
    }

    /// Reports a name that has no meaning here, with the visible name that it most resembles.
    pub fn undefined<'r>(
        &mut self,
        name: Name,
        loc: Loc,
        report: &'r mut Report,
    ) -> &'r mut Diagnostic {
        let error = report
            .add(&codes::UNDEFINED, loc, format!("`{name}` is not defined"))
            .label("not found in this scope");
        if let Some(left) = self.suggestions_left.checked_sub(1) {
            self.suggestions_left = left;
            let visible = self.scopes.iter().rev().flat_map(IndexMap::keys).map(|name| name.stem());
            if let Some(similar) = closest(name.stem(), visible) {
                error.help(format!("did you mean `{similar}`?"));
            }
        }
        error
    }
}

pub fn report_duplicate(name: Name, loc: Loc, first: Loc, report: &mut Report) {
    let error = report.add(&codes::DUPLICATE, loc, format!("`{name}` is defined twice"));
    error.label("defined again here").related(first, "first defined here");
}

/// `definition` is where the callee is defined. The library's functions have no such place.
pub fn report_argument_count(
    callee: Name,
    definition: Loc,
    wanted: usize,
    given: usize,
    call: Loc,
    report: &mut Report,
) {
    let plural = if wanted == 1 { "" } else { "s" };
    let message = format!(
        "`{}` takes {wanted} argument{plural}, and this call gives {given}",
        callee.short()
    );
    let error = report.add(&codes::ARGUMENT_COUNT, call, message);
    if definition != Loc::default() {
        error.related(definition, "defined here");
    }
}
