//! The typing rules for calls.

use dana_ir::Loc;
use dana_ir::dana::{Call, Expr, Labelled, Parameter, Type, Typed};
use dana_ir::diagnostic::Diagnostic;

use super::context::Checker;
use crate::front::shared::codes;
use crate::front::shared::scopes::report_argument_count;

impl Checker<'_> {
    pub fn procedure_call(&mut self, call: Call<Labelled>, loc: Loc) -> Option<Call<Typed>> {
        let call = self.call(call, loc)?;
        let callee = &self.units[&call.callee];
        if callee.result.is_some() {
            let name = callee.name.short();
            let error = self.report.add(
                &codes::RESULT_MISUSE,
                loc,
                format!("the result of the function `{name}` is not used"),
            );
            point_to(error, callee.loc, "defined here")
                .help(format!("assign it to a variable: `x := {name}(…)`"));
            return None;
        }
        Some(call)
    }

    pub fn function_call(&mut self, call: Call<Labelled>, loc: Loc) -> Option<(Call<Typed>, Type)> {
        let call = self.call(call, loc)?;
        let callee = &self.units[&call.callee];
        let Some(result) = callee.result else {
            let name = callee.name.short();
            let error = self.report.add(
                &codes::RESULT_MISUSE,
                loc,
                format!("the procedure `{name}` has no result"),
            );
            point_to(error, callee.loc, "defined here")
                .help(format!("call it as a statement: `{name}: …`"));
            return None;
        };
        Some((call, Type::scalar(result)))
    }

    fn call(
        &mut self,
        Call { callee, arguments }: Call<Labelled>,
        loc: Loc,
    ) -> Option<Call<Typed>> {
        let arguments: Vec<_> = arguments.into_iter().map(|argument| self.expr(argument)).collect();
        let header = self.units.get(&callee)?.clone();
        if arguments.len() != header.parameters.len() {
            report_argument_count(
                callee,
                header.loc,
                header.parameters.len(),
                arguments.len(),
                loc,
                self.report,
            );
            return None;
        }
        let checked = arguments.into_iter().zip(&header.parameters);
        let checked: Vec<_> =
            checked.map(|(argument, parameter)| self.argument(argument?, parameter)).collect();
        Some(Call { callee, arguments: checked.into_iter().collect::<Option<_>>()? })
    }

    fn argument(&mut self, argument: Expr<Typed>, parameter: &Parameter) -> Option<Expr<Typed>> {
        let error = if !can_receive(&parameter.ty, &argument.ty) {
            self.mismatch(&parameter.ty, &argument)
        } else if parameter.is_ref && !argument.is_lvalue() {
            self.report.add(
                &codes::NOT_ASSIGNABLE,
                argument.loc,
                "a `ref` parameter needs a variable or an array element",
            )
        } else {
            return Some(argument);
        };
        point_to(error, parameter.loc, "the parameter");
        None
    }
}

/// The types must be the same, except that an open array takes an array of any length.
fn can_receive(parameter: &Type, argument: &Type) -> bool {
    let is_open = parameter.is_array() && parameter.length().is_none();
    if is_open { parameter.element() == argument.element() } else { parameter == argument }
}

/// The library's units have no place in the source to point to.
fn point_to<'a>(error: &'a mut Diagnostic, definition: Loc, label: &str) -> &'a mut Diagnostic {
    if definition == Loc::default() { error } else { error.related(definition, label) }
}
