//! The typing rules for expressions. Each gives `None` after an error.

use dana_ir::Loc;
use dana_ir::donsus::{Base, BinaryOp, Call, Expr, ExprKind, Named, Type, Typed};

use super::context::{Checker, Inferred};
use super::conversions::{common_type, explain};
use crate::front::shared::codes;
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
                let element = Type::Scalar(wanted.base());
                let items: Vec<_> =
                    items.into_iter().map(|item| self.check(item, element, why)).collect();
                array(items.into_iter().collect::<Option<_>>()?, wanted.base(), expr.loc)
            }
            _ => self.infer(expr)?,
        };
        self.convert(value, wanted, why)
    }

    /// An expression in a place that takes any type.
    pub fn value(&mut self, expr: Expr<Named>) -> Option<Expr<Typed>> {
        self.infer(expr).and_then(|value| self.by_default(value))
    }

    pub fn infer(&mut self, Expr { kind, loc, .. }: Expr<Named>) -> Option<Inferred> {
        let (kind, ty, is_open) = match kind {
            ExprKind::True => (ExprKind::True, Type::BOOL, false),
            ExprKind::False => (ExprKind::False, Type::BOOL, false),
            ExprKind::Var(name) => (ExprKind::Var(name), self.variables.get(&name)?.ty, false),
            ExprKind::Int(value) => (ExprKind::Int(value), Type::Scalar(Base::Int), true),
            ExprKind::Float(value) => (ExprKind::Float(value), Type::Scalar(Base::F32), true),
            ExprKind::String(bytes) => (ExprKind::String(bytes), Type::Scalar(Base::String), false),
            ExprKind::Array(items) => return self.array_by_itself(items, loc),
            ExprKind::Index { array, index } => {
                let (array, index) = self.indexing(*array, *index)?;
                let element = Type::Scalar(array.ty.base());
                (ExprKind::Index { array: array.into(), index: index.into() }, element, false)
            }
            ExprKind::Call(call) => {
                let call = self.call(call)?;
                let ty = self.result(&call)?;
                (ExprKind::Call(call), ty, false)
            }
            ExprKind::Negate(operand) => {
                let Inferred { expr, is_open } = self.infer(*operand)?;
                let ty = self.negatable(expr.ty, loc).map(|()| expr.ty)?;
                (ExprKind::Negate(expr.into()), ty, is_open)
            }
            ExprKind::Binary { op, left, right } => return self.binary(op, *left, *right, loc),
        };
        Some(Inferred { expr: Expr { kind, ty, loc }, is_open })
    }

    fn binary(
        &mut self,
        op: BinaryOp,
        left: Expr<Named>,
        right: Expr<Named>,
        loc: Loc,
    ) -> Option<Inferred> {
        let (left, right) = Option::zip(self.infer(left), self.infer(right))?;
        let ty = self.meet(&format!("`{op}`"), &left, &right, loc)?;
        self.operator(op, "", ty, loc)?;
        let is_open = left.is_open && right.is_open && op.is_arithmetic();
        let (left, right) = match is_open {
            true => (left.expr, right.expr),
            false => Option::zip(self.convert(left, ty, None), self.convert(right, ty, None))?,
        };
        let kind = ExprKind::Binary { op, left: left.into(), right: right.into() };
        Some(Inferred {
            expr: Expr { kind, ty: if op.is_arithmetic() { ty } else { Type::BOOL }, loc },
            is_open,
        })
    }

    /// The type in which `what` can take both operands.
    pub fn meet(
        &mut self,
        what: &str,
        left: &Inferred,
        right: &Inferred,
        loc: Loc,
    ) -> Option<Type> {
        let (a, b) = (left.expr.ty, right.expr.ty);
        let common = common_type((a, left.is_open), (b, right.is_open))
            .or((a.is_array() && b.is_array()).then_some(a));
        if common.is_none() {
            let error = self.report.add(
                &codes::BAD_OPERAND,
                loc,
                format!("{what} cannot mix `{a}` and `{b}`"),
            );
            error
                .related(left.expr.loc, format!("`{a}`"))
                .related(right.expr.loc, format!("`{b}`"));
            if left.is_open && b.is(Base::is_float) {
                explain(error, left, b)
            } else {
                explain(error, right, a)
            }
        }
        common
    }

    /// Succeeds if the operator takes operands of this type. `suffix` is the `=` of `+=`, or nothing.
    pub fn operator(&mut self, op: BinaryOp, suffix: &str, ty: Type, loc: Loc) -> Option<()> {
        let help = match (ty, op) {
            _ if ty.is_array() => "an array has no operators: go through its elements",
            (_, BinaryOp::Equal | BinaryOp::NotEqual)
            | (Type::Scalar(Base::String), BinaryOp::Add) => {
                return Some(());
            }
            (Type::Scalar(Base::String), _) => "strings have `+`, `==` and `!=`",
            (Type::BOOL, _) => "bools have `==` and `!=`",
            _ => return Some(()),
        };
        self.report
            .add(&codes::BAD_OPERAND, loc, format!("there is no `{op}{suffix}` for `{ty}`"))
            .help(help);
        None
    }

    /// With no place to say what they should be, the elements must agree among themselves.
    fn array_by_itself(&mut self, items: Vec<Expr<Named>>, loc: Loc) -> Option<Inferred> {
        let items: Vec<_> = items.into_iter().map(|item| self.infer(item)).collect();
        let items: Vec<_> = items.into_iter().collect::<Option<_>>()?;
        let types = items.iter().map(|item| (item.expr.ty, item.is_open));
        let widest = types.reduce(|so_far, next| {
            common_type(so_far, next).map_or(so_far, |ty| (ty, so_far.1 && next.1))
        });
        let Some((Type::Scalar(base), _)) = widest else {
            let (message, help) = match widest {
                None => (
                    "nothing tells the type of this array's elements",
                    "put it in a variable first",
                ),
                Some(_) => {
                    ("an array cannot hold arrays", "index one array by `row * width + column`")
                }
            };
            self.report.add(&codes::MISMATCH, loc, message).help(help);
            return None;
        };
        let items = items.into_iter().map(|item| self.convert(item, Type::Scalar(base), None));
        Some(array(items.collect::<Option<_>>()?, base, loc))
    }

    fn indexing(
        &mut self,
        array: Expr<Named>,
        index: Expr<Named>,
    ) -> Option<(Expr<Typed>, Expr<Typed>)> {
        let (array, index) = Option::zip(self.value(array), self.value(index))?;
        if !array.ty.is_array() {
            let message = format!("only an array can be indexed, and this is `{}`", array.ty);
            self.report.add(&codes::BAD_OPERAND, array.loc, message);
            return None;
        }
        if !index.ty.is(Base::is_integer) {
            self.report.add(
                &codes::MISMATCH,
                index.loc,
                format!("an index is an integer, and this is `{}`", index.ty),
            );
            return None;
        }
        let is_outside = match &index.kind {
            ExprKind::Int(at) => array.ty.length().is_some_and(|length| *at >= length.into()),
            ExprKind::Negate(operand) => matches!(operand.kind, ExprKind::Int(1..)),
            _ => false,
        };
        if is_outside {
            let warning = self.report.add(
                &codes::INDEX_OUT_OF_RANGE,
                index.loc,
                format!("this index is outside `{}`", array.ty),
            );
            warning.help("indices go from 0 to one less than the length");
        }
        Some((array, index))
    }

    pub fn call(&mut self, Call { callee, arguments, loc }: Call<Named>) -> Option<Call<Typed>> {
        let header = self.functions.get(&callee)?.clone();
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
        let pairs = arguments.into_iter().zip(&header.parameters);
        let checked: Vec<_> =
            pairs.map(|(argument, it)| self.check(argument, it.ty, Some(it.loc))).collect();
        Some(Call { callee, arguments: checked.into_iter().collect::<Option<_>>()?, loc })
    }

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

fn array(items: Vec<Expr<Typed>>, base: Base, loc: Loc) -> Inferred {
    Inferred {
        expr: Expr { ty: Type::Fixed(base, items.len() as u32), kind: ExprKind::Array(items), loc },
        is_open: false,
    }
}
