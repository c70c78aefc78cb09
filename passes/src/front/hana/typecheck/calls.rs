//! The typing rules for calls. Of the overloads, exactly one must match: there is no best match.

use std::rc::Rc;

use dana_ir::Loc;
use dana_ir::hana::*;

use super::context::{Checked, Checker, all, counted, point_to};
use crate::front::shared::codes;

/// How many overloads an error points to.
const SHOWN: usize = 8;

impl Checker<'_> {
    pub fn call_as_statement(&mut self, call: Call<Labelled>) -> Option<Call<Typed>> {
        let (call, header) = self.call(call)?;
        let Some(result) = header.result.filter(|&ty| self.declared.is_sound(ty)) else {
            return Some(call);
        };
        let name = header.name.short();
        let error = self.report.add(
            &codes::RESULT_MISUSE,
            call.loc,
            format!("the result of `{name}` is not used"),
        );
        point_to(error, header.loc, "defined here")
            .help(format!("keep it in a variable: `{result} x = {name}(…);`"));
        None
    }

    pub fn call_for_value(&mut self, call: Call<Labelled>) -> Checked {
        let (call, header) = self.call(call)?;
        if header.result.is_none() {
            let message = format!("`{}` is `void`, so it has no result", header.name.short());
            point_to(
                self.report.add(&codes::RESULT_MISUSE, call.loc, message),
                header.loc,
                "defined here",
            );
        }
        Some((ExprKind::Call(call), header.result?))
    }

    pub fn call(
        &mut self,
        Call { callee, arguments, loc }: Call<Labelled>,
    ) -> Option<(Call<Typed>, Rc<Header>)> {
        let arguments: Vec<_> = arguments.into_iter().map(|argument| self.expr(argument)).collect();
        let overloads =
            all(callee.candidates.iter().map(|name| self.declared.functions.get(name).cloned()))?;
        let header = match overloads.as_slice() {
            [only] => self.count_arguments(only, arguments.len(), loc)?,
            _ => self.choose(
                &overloads,
                &all(arguments.iter().map(|it| Some(it.as_ref()?.ty)))?,
                loc,
            )?,
        };
        if Builtin::named(header.name) == Some(Builtin::Varargs)
            && !self.current.as_ref().is_some_and(|it| it.is_variadic)
        {
            let message = "`varargs()` belongs in a function whose parameters end with `...`";
            let error = self.report.add(&codes::WRONG_FUNCTION, loc, message);
            self.current
                .as_ref()
                .map(|current| error.related(current.loc, "this function is not variadic"));
            return None;
        }
        let arguments = arguments.into_iter().enumerate().map(|(index, argument)| {
            match header.parameters.get(index) {
                Some(parameter) => {
                    self.fit(argument?, parameter.ty, Some((parameter.loc, "the parameter")))
                }
                None => argument,
            }
        });
        Some((Call { callee: header.name, arguments: all(arguments)?, loc }, header))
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
        let (name, wanted) = (header.name.short(), counted(header.parameters.len(), "argument"));
        let at_least = if header.is_variadic { "at least " } else { "" };
        let message = format!("`{name}` takes {at_least}{wanted}, and this call gives {given}");
        let error = self.report.add(&codes::ARGUMENT_COUNT, loc, message);
        point_to(error, header.loc, "defined here").help(format!("it is `{}`", signature(header)));
        None
    }

    fn choose(&mut self, overloads: &[Rc<Header>], given: &[Type], loc: Loc) -> Option<Rc<Header>> {
        if !overloads
            .iter()
            .flat_map(|header| &header.parameters)
            .all(|it| self.declared.is_sound(it.ty))
        {
            return None;
        }
        let accepts = |header: &&Rc<Header>| {
            let mut pairs = given.iter().zip(&header.parameters);
            takes(header, given.len())
                && pairs.all(|(&found, wanted)| self.is_compatible(found, wanted.ty))
        };
        let matching: Vec<_> = overloads.iter().filter(accepts).cloned().collect();
        let given = || given.iter().map(Type::to_string).collect::<Vec<_>>().join(", ");
        let name = overloads.first()?.name.short();
        let (error, shown) = match matching.as_slice() {
            [only] => return Some(only.clone()),
            [] => (
                self.report.add(
                    &codes::NO_OVERLOAD,
                    loc,
                    format!("no `{name}` takes `({})`", given()),
                ),
                overloads,
            ),
            several => {
                let error = self.report.add(
                    &codes::AMBIGUOUS_CALL,
                    loc,
                    format!("more than one `{name}` takes `({})`", given()),
                );
                (error.help("Hana does not pick the closest: give them different names"), several)
            }
        };
        for header in shown.iter().take(SHOWN) {
            point_to(error, header.loc, &format!("`{}`", signature(header)));
        }
        None
    }
}

fn takes(header: &Header, count: usize) -> bool {
    count == header.parameters.len() || (header.is_variadic && count > header.parameters.len())
}

fn signature(header: &Header) -> String {
    let declared = header.parameters.iter().map(|parameter| parameter.ty.to_string());
    let parameters: Vec<_> = declared.chain(header.is_variadic.then(|| "...".into())).collect();
    format!("{}({})", header.name.short(), parameters.join(", "))
}
