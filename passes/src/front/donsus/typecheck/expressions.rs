//! The typing rules for expressions. Each gives `None` after an error.

use dana_ir::Loc;
use dana_ir::donsus::{Base, Call, Expr, ExprKind, Named, Type, Typed};

use super::context::{Checker, Inferred};
use crate::front::shared::codes;
use crate::front::shared::recovery::check_all;
use crate::front::shared::scopes::report_argument_count;

impl Checker<'_> {
    /// An expression in a place that wants this type, because of what stands at `why`.
    pub fn check(
        &mut self,
        expr: Expr<Named>,
        wanted: Type,
        why: Option<Loc>,
    ) -> Option<Expr<Typed>> {
        let value = match expr.kind {
            ExprKind::Array(items) if wanted.is_array() => {
                self.array_of(wanted.base(), items, why, expr.loc)?
            }
            _ => self.infer(expr)?,
        };
        self.convert(value, wanted, why)
    }

    /// An expression in a place that takes any type.
    pub fn value(&mut self, expr: Expr<Named>) -> Option<Expr<Typed>> {
        let value = self.infer(expr)?;
        self.by_default(value)
    }

    /// The type that an expression has by itself, before its place has had a say.
    pub fn infer(&mut self, Expr { kind, loc, .. }: Expr<Named>) -> Option<Inferred> {
        let settled = |kind, ty| Some(Inferred { expr: Expr { kind, ty, loc }, is_open: false });
        let open = |kind, ty| Some(Inferred { expr: Expr { kind, ty, loc }, is_open: true });
        match kind {
            ExprKind::True => settled(ExprKind::True, Type::BOOL),
            ExprKind::False => settled(ExprKind::False, Type::BOOL),
            ExprKind::Var(name) => settled(ExprKind::Var(name), self.variables.get(&name)?.ty),
            ExprKind::Int(value) => open(ExprKind::Int(value), Type::Scalar(Base::Int)),
            ExprKind::Float(value) => open(ExprKind::Float(value), Type::Scalar(Base::F32)),
            ExprKind::String(bytes) => settled(ExprKind::String(bytes), Type::Scalar(Base::String)),
            ExprKind::Array(items) => self.array_by_itself(items, loc),
            ExprKind::Index { array, index } => self.element(*array, *index, loc),
            ExprKind::Call(call) => {
                let call = self.call(call)?;
                let ty = self.result(&call)?;
                settled(ExprKind::Call(call), ty)
            }
            ExprKind::Negate(operand) => self.negation(*operand, loc),
            ExprKind::Binary { op, left, right } => self.binary(op, *left, *right, loc),
        }
    }

    pub fn call(&mut self, Call { callee, arguments, loc }: Call<Named>) -> Option<Call<Typed>> {
        let header = self.functions.get(&callee)?.clone();
        let wanted = header.parameters.len();
        if arguments.len() != wanted {
            report_argument_count(callee, header.loc, wanted, arguments.len(), loc, self.report);
            return None;
        }
        let arguments = arguments
            .into_iter()
            .zip(&header.parameters)
            .map(|(argument, parameter)| self.check(argument, parameter.ty, Some(parameter.loc)));
        Some(Call { callee, arguments: check_all(arguments)?, loc })
    }

    /// The type of a call that is used as a value.
    fn result(&mut self, call: &Call<Typed>) -> Option<Type> {
        let header = &self.functions[&call.callee];
        if header.result.is_none() {
            let message = format!("`{}` is `void`, and gives no value", call.callee.short());
            self.report
                .add(&codes::RESULT_MISUSE, call.loc, message)
                .related(header.loc, "defined here");
        }
        header.result
    }
}
