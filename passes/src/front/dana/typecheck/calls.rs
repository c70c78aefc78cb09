//! The typing rules for calls.

use dana_ir::Loc;
use dana_ir::dana::{Call, Expr, ExprKind, Labelled, Parameter, Type, Typed};

use super::context::Checker;
use crate::front::shared::codes;
use crate::front::shared::scopes::{point_to, report_argument_count};

impl Checker<'_> {
    pub fn procedure_call(&mut self, call: Call<Labelled>, loc: Loc) -> Option<Call<Typed>> {
        let call = self.call(call, loc)?;
        let callee = &self.units[&call.callee];
        if callee.result.is_some() {
            let name = callee.name.short();
            let message = format!("the result of the function `{name}` is not used");
            let error = self.report.add(&codes::RESULT_MISUSE, loc, message);
            error.help(format!("assign it to a variable: `x := {name}(…)`"));
            point_to(error, callee.loc, "defined here");
            return None;
        }
        Some(call)
    }

    pub fn function_call(&mut self, call: Call<Labelled>, loc: Loc) -> Option<Expr<Typed>> {
        let call = self.call(call, loc)?;
        let callee = &self.units[&call.callee];
        let Some(result) = callee.result else {
            let name = callee.name.short();
            let message = format!("the procedure `{name}` has no result");
            let error = self.report.add(&codes::RESULT_MISUSE, loc, message);
            error.help(format!("call it as a statement: `{name}: …`"));
            point_to(error, callee.loc, "defined here");
            return None;
        };
        Some(Expr { kind: ExprKind::Call(call), ty: Type::scalar(result), loc })
    }

    fn call(
        &mut self,
        Call { callee, arguments }: Call<Labelled>,
        loc: Loc,
    ) -> Option<Call<Typed>> {
        let arguments: Vec<_> = arguments.into_iter().map(|argument| self.expr(argument)).collect();
        let header = self.units.get(&callee)?.clone();
        let wanted = header.parameters.len();
        if arguments.len() != wanted {
            report_argument_count(callee, header.loc, wanted, arguments.len(), loc, self.report);
            return None;
        }
        // One wrong argument does not keep us from checking the others.
        let mut accepted = Vec::with_capacity(wanted);
        for (argument, parameter) in arguments.into_iter().zip(&header.parameters) {
            if let Some(argument) = argument
                && let Some(argument) = self.argument(argument, parameter)
            {
                accepted.push(argument);
            }
        }
        if accepted.len() == wanted { Some(Call { callee, arguments: accepted }) } else { None }
    }

    fn argument(&mut self, argument: Expr<Typed>, parameter: &Parameter) -> Option<Expr<Typed>> {
        let error = if !can_receive(&parameter.ty, &argument.ty) {
            self.mismatch(&parameter.ty, &argument)
        } else if parameter.is_ref && !argument.is_lvalue() {
            let message = "a `ref` parameter needs a variable or an array element";
            self.report.add(&codes::NOT_ASSIGNABLE, argument.loc, message)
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
