//! Calls of the program's own functions and of the library's, in this thread or in a new one.

use dana_ir::hana::{self, Builtin, Hoisted};
use dana_ir::scalar::Type;
use dana_ir::stage::Has;
use dana_ir::{Loc, Name, Routine, core};

use super::context::{Desugar, Expr, Stmt};
use super::operands::Operand;
use crate::front::shared::control::direct_call;

impl Desugar {
    /// Gives the call's value. A `void` call has none, and is all in the steps.
    pub fn call(&mut self, call: hana::Call<Hoisted>, steps: &mut Vec<Stmt>) -> Option<Expr> {
        let hana::Call { callee, arguments, loc } = call;
        if Builtin::named(callee).is_some() || self.declared.functions[&callee].is_variadic {
            let arguments = self.operands(arguments, steps);
            return self.apply(callee, arguments, steps, loc);
        }
        let arguments = arguments.into_iter().map(|argument| self.value(argument)).collect();
        self.call_defined(callee, arguments, steps, loc)
    }

    /// The arguments go into new variables, which a new function captures. The thread runs that.
    pub fn start(&mut self, call: hana::Call<Hoisted>, steps: &mut Vec<Stmt>) -> Expr {
        let hana::Call { callee, arguments, loc } = call;
        let mut captured = Vec::new();
        for argument in arguments {
            let ty = argument.ty;
            let value = self.value(argument);
            let value = self.temporaries.hold("argument", self.scalar(ty), value, steps, loc);
            captured.push(Operand { value, ty, may_be_null: self.declared.is_reference(ty) });
        }

        let mut body = Vec::new();
        if let Some(value) = self.apply(callee, captured, &mut body, loc)
            && let Some(result) = self.declared.functions[&callee].result
        {
            self.temporaries.hold("dropped", self.scalar(result), value, &mut body, loc);
        }
        body.push(Stmt::Return { value: Some(Expr::Int(0)), loc });

        let name = self.temporaries.fresh("thread");
        let function =
            core::Function::new(name, Vec::new(), Some(Type::I64), body.into_iter().collect(), loc);
        steps.push(Stmt::Function(Has, Box::new(function)));
        self.effects += 1;
        Expr::library(Routine::ThreadStart, vec![Expr::closure(name, loc)], loc)
    }

    /// Calls with arguments that have all been evaluated. Only now do the extra ones become text.
    fn apply(
        &mut self,
        callee: Name,
        mut arguments: Vec<Operand>,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) -> Option<Expr> {
        let header = self.declared.functions[&callee].clone();
        let extras = arguments.split_off(header.parameters.len());
        let extras: Vec<_> = extras.into_iter().map(|extra| self.text_of(extra, loc)).collect();
        if let Some(builtin) = Builtin::named(callee) {
            let arguments = arguments.into_iter().map(|argument| argument.object(loc)).collect();
            if header.result.is_some() {
                return Some(self.library_function(builtin, arguments, extras, steps, loc));
            }
            self.library_procedure(builtin, arguments, extras, steps, loc);
            return None;
        }
        let mut arguments: Vec<_> = arguments.into_iter().map(|argument| argument.value).collect();
        if header.is_variadic {
            arguments.push(self.array_of(hana::Type::STRING.array(), extras, steps, loc));
        }
        self.call_defined(callee, arguments, steps, loc)
    }

    /// Calls a function that the program defines.
    fn call_defined(
        &mut self,
        callee: Name,
        arguments: Vec<Expr>,
        steps: &mut Vec<Stmt>,
        loc: Loc,
    ) -> Option<Expr> {
        self.effects += 1;
        let call = direct_call(callee, arguments, loc);
        if self.declared.functions[&callee].result.is_some() {
            return Some(Expr::Call(call));
        }
        steps.push(Stmt::Call(call));
        None
    }
}
