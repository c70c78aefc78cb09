//! Which function a call means. Of the overloads, exactly one must match: there is no best match.

use std::rc::Rc;

use dana_ir::Loc;
use dana_ir::diagnostic::Diagnostic;
use dana_ir::hana::{Expr, Header, Overloads, Type, Typed};

use super::context::{Checker, counted, point_to};
use crate::front::shared::codes;

/// How many overloads an error points to.
const SHOWN: usize = 8;

impl Checker<'_> {
    /// An argument that had an error is `None`. That matters only if there is a choice to make.
    pub fn resolve_overloads(
        &mut self,
        callee: &Overloads,
        arguments: &[Option<Expr<Typed>>],
        loc: Loc,
    ) -> Option<Rc<Header>> {
        let mut overloads = Vec::new();
        for name in &callee.candidates {
            overloads.push(self.declared.functions.get(name)?.clone());
        }
        if let [only] = overloads.as_slice() {
            return self.count_arguments(only, arguments.len(), loc);
        }
        let mut given = Vec::new();
        for argument in arguments {
            given.push(argument.as_ref()?.ty);
        }
        self.choose(&overloads, &given, loc)
    }

    /// With no other overload, the error can say just what is wrong.
    fn count_arguments(
        &mut self,
        header: &Rc<Header>,
        given: usize,
        loc: Loc,
    ) -> Option<Rc<Header>> {
        if takes(header, given) {
            return Some(header.clone());
        }
        let name = header.name.short();
        let wanted = counted(header.parameters.len(), "argument");
        let at_least = if header.is_variadic { "at least " } else { "" };
        let message = format!("`{name}` takes {at_least}{wanted}, and this call gives {given}");
        let error = self.report.add(&codes::ARGUMENT_COUNT, loc, message);
        point_to(error, header.loc, "defined here").help(format!("it is `{}`", signature(header)));
        None
    }

    fn choose(&mut self, overloads: &[Rc<Header>], given: &[Type], loc: Loc) -> Option<Rc<Header>> {
        let mut parameters = overloads.iter().flat_map(|header| &header.parameters);
        if !parameters.all(|parameter| self.declared.is_sound(parameter.ty)) {
            return None;
        }
        let matching: Vec<_> =
            overloads.iter().filter(|header| self.accepts(header, given)).cloned().collect();
        if let [only] = matching.as_slice() {
            return Some(only.clone());
        }

        let name = overloads.first()?.name.short();
        let given = given.iter().map(Type::to_string).collect::<Vec<_>>().join(", ");
        if matching.is_empty() {
            let message = format!("no `{name}` takes `({given})`");
            point_to_each(self.report.add(&codes::NO_OVERLOAD, loc, message), overloads);
        } else {
            let message = format!("more than one `{name}` takes `({given})`");
            let error = self.report.add(&codes::AMBIGUOUS_CALL, loc, message);
            error.help("Hana does not pick the closest: give them different names");
            point_to_each(error, &matching);
        }
        None
    }

    fn accepts(&self, header: &Header, given: &[Type]) -> bool {
        let mut pairs = given.iter().zip(&header.parameters);
        takes(header, given.len())
            && pairs.all(|(&found, parameter)| self.is_compatible(found, parameter.ty))
    }
}

fn takes(header: &Header, count: usize) -> bool {
    count == header.parameters.len() || (header.is_variadic && count > header.parameters.len())
}

fn point_to_each(error: &mut Diagnostic, overloads: &[Rc<Header>]) {
    for header in overloads.iter().take(SHOWN) {
        point_to(error, header.loc, &format!("`{}`", signature(header)));
    }
}

fn signature(header: &Header) -> String {
    let mut parameters: Vec<_> =
        header.parameters.iter().map(|parameter| parameter.ty.to_string()).collect();
    if header.is_variadic {
        parameters.push("...".into());
    }
    format!("{}({})", header.name.short(), parameters.join(", "))
}
