//! After `typecheck`, each node's type follows from its children's, with nothing left to convert.
//!
//! The names have been verified, so each can be looked up without fear.

use rustc_hash::FxHashMap;

use crate::common::limits::ARRAY_SIZE;
use crate::common::name::Name;
use crate::framework::verify::{Locate, Verdict, ensure, invalid};
use crate::source::donsus::stages::Stage;
use crate::source::donsus::tree::*;
use crate::source::donsus::types::{Base, Type};

pub fn types<S: Stage<Type = Type>>(program: &Program<S>) -> Verdict {
    Types::default().block(&program.body).map(drop)
}

#[derive(Default)]
struct Types<'a> {
    variables: FxHashMap<Name, Binding>,
    functions: FxHashMap<Name, &'a Header>,
    current: Option<&'a Header>,
}

/// What is known about a variable.
struct Binding {
    ty: Type,
    is_writable: bool,
}

impl<'a> Types<'a> {
    /// This and the next tell whether every path ends in a `return`.
    fn block<S: Stage<Type = Type>>(&mut self, block: &'a Block<S>) -> Verdict<bool> {
        self.functions.extend(block.headers().map(|header| (header.name, header)));
        let mut returns = false;
        for stmt in &block.statements {
            returns |= self.stmt(stmt).at(stmt.loc())?;
        }
        Ok(returns)
    }

    fn stmt<S: Stage<Type = Type>>(&mut self, stmt: &'a Stmt<S>) -> Verdict<bool> {
        match stmt {
            Stmt::Var { variable, value } => {
                if let Some(value) = value {
                    self.expect(value, variable.ty)?;
                }
                self.define(variable)?;
            }
            Stmt::Def(function) => self.function(function)?,
            Stmt::Prototype(..) => {}
            Stmt::Assign { target, op, value, .. } => {
                self.target(target)?;
                self.expect(value, target.ty)?;
                if let Some(op) = *op {
                    operator(op, target.ty)?;
                }
            }
            Stmt::Step { target, .. } => {
                self.target(target)?;
                ensure!(target.ty.is(Base::is_integer), "only an integer can step");
            }
            Stmt::Call(call) => self.call(call).map(drop)?,
            Stmt::Print { values, .. } => values.iter().try_for_each(|value| self.expr(value))?,
            Stmt::Return { value, .. } => {
                let Some(&Header { result, .. }) = self.current else {
                    return Err(invalid!("`return` is outside any function"));
                };
                ensure!(
                    value.is_some() == result.is_some(),
                    "`return` has a value just if its function has a result"
                );
                if let Some(value) = value
                    && let Some(result) = result
                {
                    self.expect(value, result)?;
                }
                return Ok(true);
            }
            Stmt::If { arms, otherwise, .. } => {
                arms.iter().try_for_each(|arm| self.expect(&arm.condition, Type::BOOL))?;
                let mut returns = otherwise.is_some();
                for block in arms.iter().map(|arm| &arm.body).chain(otherwise) {
                    returns &= self.block(block)?;
                }
                return Ok(returns);
            }
            Stmt::While { condition, body, .. } => {
                self.expect(condition, Type::BOOL)?;
                self.block(body)?;
            }
            Stmt::For { name, over, last, body, .. } => {
                self.expr(over)?;
                if let Some(last) = last {
                    self.expect(last, over.ty)?;
                }
                let fits =
                    if last.is_some() { over.ty.is(Base::is_integer) } else { over.ty.is_array() };
                ensure!(fits, "`for` takes an array, or two integers");
                let ty = Type::Scalar(over.ty.base());
                self.variables.insert(*name, Binding { ty, is_writable: false });
                self.block(body)?;
            }
            Stmt::Block { body, .. } => return self.block(body),
        }
        Ok(false)
    }

    fn function<S: Stage<Type = Type>>(
        &mut self,
        Function { header, body }: &'a Function<S>,
    ) -> Verdict {
        header.parameters.iter().try_for_each(|parameter| self.define(parameter))?;
        let outer = self.current.replace(header);
        ensure!(
            self.block(body)? || header.result.is_none(),
            "`{}` can end without a `return`",
            header.name
        );
        self.current = outer;
        Ok(())
    }

    fn define(&mut self, &Variable { name, ty, .. }: &Variable) -> Verdict {
        ensure!(
            ty.size() <= ARRAY_SIZE,
            "`{name}` takes more than the {ARRAY_SIZE} bytes that an array may"
        );
        let is_writable = !matches!(ty, Type::Static(..));
        self.variables.insert(name, Binding { ty, is_writable });
        Ok(())
    }

    fn target<S: Stage<Type = Type>>(&self, target: &Expr<S>) -> Verdict {
        let is_writable = target.variable().is_some_and(|name| self.variables[&name].is_writable);
        ensure!(is_writable, "this is read-only");
        self.expr(target)
    }

    /// An array may go wherever its elements' type is wanted, unless another length is too.
    fn expect<S: Stage<Type = Type>>(&self, expr: &Expr<S>, wanted: Type) -> Verdict {
        let found = expr.ty;
        let fits = (found.base(), found.is_array()) == (wanted.base(), wanted.is_array())
            && wanted.length().is_none_or(|length| found.length() == Some(length));
        if fits {
            self.expr(expr)
        } else {
            Err(invalid!("expected `{wanted}`, but found `{found}`")).at(expr.loc)
        }
    }

    fn expr<S: Stage<Type = Type>>(&self, expr: &Expr<S>) -> Verdict {
        let has_its_type = self.has_its_type(expr).at(expr.loc)?;
        if has_its_type {
            Ok(())
        } else {
            Err(invalid!("this cannot have the type `{}`", expr.ty)).at(expr.loc)
        }
    }

    fn has_its_type<S: Stage<Type = Type>>(
        &self,
        &Expr { ref kind, ty, .. }: &Expr<S>,
    ) -> Verdict<bool> {
        let bits = ty.base().scalar().bits();
        let type_of = |expr: &Expr<S>| self.expr(expr).map(|()| expr.ty);
        Ok(match kind {
            ExprKind::True | ExprKind::False => ty == Type::BOOL,
            ExprKind::Var(name) => ty == self.variables[name].ty,
            ExprKind::Int(value) => {
                ty.is(Base::is_integer)
                    && u128::from(*value) >> (bits - u32::from(ty.base().is_signed())) == 0
            }
            ExprKind::Float(_) => ty.is(Base::is_float),
            ExprKind::String(_) => ty == Type::Scalar(Base::String),
            ExprKind::Array(items) => {
                items.iter().try_for_each(|item| self.expect(item, Type::Scalar(ty.base())))?;
                ty.length().is_some_and(|length| length as usize == items.len())
            }
            ExprKind::Index { array, index } => {
                type_of(array)?.is_array()
                    && type_of(index)?.is(Base::is_integer)
                    && ty == Type::Scalar(array.ty.base())
            }
            ExprKind::Call(call) => self.call(call)? == Some(ty),
            ExprKind::Negate(operand) => {
                let is_smallest =
                    matches!(operand.kind, ExprKind::Int(value) if value == 1 << (bits - 1));
                let has_sign = ty.is(Base::is_signed) || ty.is(Base::is_float);
                has_sign
                    && ty
                        == if is_smallest && ty.is(Base::is_signed) {
                            operand.ty
                        } else {
                            type_of(operand)?
                        }
            }
            ExprKind::Binary { op, left, right } => {
                type_of(left)? == type_of(right)? && operator(*op, left.ty)? == ty
            }
            ExprKind::Widen(_, operand) => {
                let from = type_of(operand)?;
                let keeps_kind = [Base::is_signed, Base::is_float]
                    .into_iter()
                    .any(|kind| from.is(kind) && ty.is(kind));
                (keeps_kind || from.is(Base::is_unsigned) && ty.is(Base::is_integer))
                    && from.base().scalar().bits() < bits
            }
            ExprKind::Copy(_, array) => type_of(array)? == ty && ty.is_array(),
        })
    }

    fn call<S: Stage<Type = Type>>(
        &self,
        Call { callee, arguments, .. }: &Call<S>,
    ) -> Verdict<Option<Type>> {
        let Header { parameters, result, .. } = self.functions[callee];
        ensure!(
            arguments.len() == parameters.len(),
            "`{callee}` takes {} argument(s)",
            parameters.len()
        );
        for (argument, parameter) in arguments.iter().zip(parameters) {
            self.expect(argument, parameter.ty)?;
        }
        Ok(*result)
    }
}

/// The type that the operator gives for two operands of this one.
fn operator(op: BinaryOp, ty: Type) -> Verdict<Type> {
    let exists = match op {
        BinaryOp::Equal | BinaryOp::NotEqual => !ty.is_array(),
        BinaryOp::Add if ty == Type::Scalar(Base::String) => true,
        _ => ty.is(Base::is_number),
    };
    ensure!(exists, "there is no `{op}` for `{ty}`");
    Ok(if op.is_arithmetic() { ty } else { Type::BOOL })
}
