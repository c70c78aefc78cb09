//! The typing rules for calls.

use dana_ir::Loc;
use dana_ir::hana::*;

use super::context::{Checker, Reason, point_to};
use crate::front::shared::codes;
use crate::front::shared::recovery::check_all;

impl Checker<'_> {
    /// Only a `void` function may be called as a statement.
    pub fn call_as_statement(&mut self, call: Call<Labelled>) -> Option<Call<Typed>> {
        let call = self.call(call)?;
        let header = &self.declared.functions[&call.callee];
        if let Some(result) = header.result
            && self.declared.is_sound(result)
        {
            let name = header.name.short();
            let message = format!("the result of `{name}` is not used");
            let error = self.report.add(&codes::RESULT_MISUSE, call.loc, message);
            point_to(error, header.loc, "defined here");
            error.help(format!("keep it in a variable: `{result} x = {name}(…);`"));
            return None;
        }
        Some(call)
    }

    pub fn call_for_value(&mut self, call: Call<Labelled>, loc: Loc) -> Option<Expr<Typed>> {
        let call = self.call(call)?;
        let header = &self.declared.functions[&call.callee];
        let Some(ty) = header.result else {
            let message = format!("`{}` is `void`, so it has no result", header.name.short());
            let error = self.report.add(&codes::RESULT_MISUSE, call.loc, message);
            point_to(error, header.loc, "defined here");
            return None;
        };
        Some(Expr { kind: ExprKind::Call(call), ty, loc })
    }

    /// Checks the arguments, finds the overload that takes them, and converts them for it.
    pub fn call(&mut self, call: Call<Labelled>) -> Option<Call<Typed>> {
        let Call { callee, arguments, loc } = call;
        let arguments: Vec<_> = arguments.into_iter().map(|argument| self.expr(argument)).collect();
        let header = self.resolve_overloads(&callee, &arguments, loc)?;
        if Builtin::named(header.name) == Some(Builtin::Varargs) {
            self.in_variadic_function(loc)?;
        }
        let arguments = arguments.into_iter().enumerate().map(|(index, argument)| {
            // The extra arguments of a variadic function may have any type.
            let Some(parameter) = header.parameters.get(index) else { return argument };
            let reason = Reason { loc: parameter.loc, label: "the parameter" };
            self.fit(argument?, parameter.ty, Some(reason))
        });
        Some(Call { callee: header.name, arguments: check_all(arguments)?, loc })
    }

    fn in_variadic_function(&mut self, call: Loc) -> Option<()> {
        if self.current.as_ref().is_some_and(|function| function.is_variadic) {
            return Some(());
        }
        let message = "`varargs()` belongs in a function whose parameters end with `...`";
        let error = self.report.add(&codes::WRONG_FUNCTION, call, message);
        if let Some(function) = &self.current {
            error.related(function.loc, "this function is not variadic");
        }
        None
    }
}
