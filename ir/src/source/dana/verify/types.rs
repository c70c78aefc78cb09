//! After `typecheck`, every annotation is right and every typing rule holds.
//!
//! Nothing is inferred: each expression is checked against the annotations of its operands.

use rustc_hash::FxHashMap;

use crate::common::limits::{ARRAY_SIZE, FRAME_SIZE};
use crate::common::name::Name;
use crate::framework::verify::{Locate, Verdict, ensure, invalid};
use crate::source::dana::library::Builtin;
use crate::source::dana::stages::Typed;
use crate::source::dana::tree::*;
use crate::source::dana::types::{Base, Type};

/// The program's names must have been verified.
pub fn types(program: &Program<Typed>) -> Verdict {
    let main = &program.main.header;
    if !main.parameters.is_empty() || main.result.is_some() {
        return Err(invalid!("the main unit may have no parameters and no result")).at(main.loc);
    }
    let mut types = Types::default();
    types.units.insert(main.name, main);
    types.unit(&program.main)
}

#[derive(Default)]
struct Types<'a> {
    variables: FxHashMap<Name, &'a Type>,
    units: FxHashMap<Name, &'a Header>,
    /// That of the unit whose body is being checked.
    result: Option<Base>,
}

impl<'a> Types<'a> {
    fn unit(&mut self, unit: &'a Unit<Typed>) -> Verdict {
        for Parameter { name, is_ref, ty, loc } in &unit.header.parameters {
            if *is_ref && ty.is_array() {
                return Err(invalid!("an array goes by reference without `ref`")).at(*loc);
            }
            self.declare(*name, ty).at(*loc)?;
        }
        let mut size = 0;
        let mut inner_units = Vec::new();
        for local in &unit.locals {
            match local {
                Local::Var(Variable { name, ty, loc }) => {
                    size += self.declare(*name, ty).at(*loc)?
                }
                Local::Def(inner) => inner_units.push(inner),
                Local::Decl(gone, _) => match *gone {},
            }
        }
        if size > FRAME_SIZE {
            let error =
                invalid!("the unit's variables take {size} bytes, and the limit is {FRAME_SIZE}");
            return Err(error).at(unit.header.loc);
        }
        self.units.extend(inner_units.iter().map(|inner| (inner.header.name, &inner.header)));
        inner_units.into_iter().try_for_each(|inner| self.unit(inner))?;
        self.result = unit.header.result;
        self.block(&unit.body).inside("unit", unit.header.name)
    }

    /// Gives the variable's size.
    fn declare(&mut self, name: Name, ty: &'a Type) -> Verdict<u64> {
        ensure!(ty.size() > 0, "an array has at least one element");
        ensure!(
            ty.size() <= ARRAY_SIZE,
            "`{name}` takes more than the {ARRAY_SIZE} bytes that an array may"
        );
        self.variables.insert(name, ty);
        Ok(ty.size())
    }

    fn block(&self, block: &Block<Typed>) -> Verdict {
        block.statements.iter().try_for_each(|stmt| self.stmt(&stmt.kind).at(stmt.loc))
    }

    fn stmt(&self, stmt: &StmtKind<Typed>) -> Verdict {
        match stmt {
            StmtKind::Skip | StmtKind::Break(_) | StmtKind::Continue(_) => {}
            StmtKind::Assign { target, value } => self.expect(value, self.number(target)?)?,
            StmtKind::Call(call) => {
                ensure!(
                    self.call(call)?.is_none(),
                    "the function `{}` is called as a statement",
                    call.callee
                );
            }
            StmtKind::Exit => {
                ensure!(
                    self.result.is_none(),
                    "a function ends with `return`, and not with `exit`"
                );
            }
            StmtKind::Return(value) => {
                let result =
                    self.result.ok_or_else(|| invalid!("a procedure has no value to `return`"))?;
                self.expect(value, &Type::scalar(result))?;
            }
            StmtKind::If { arms, otherwise } => {
                for arm in arms {
                    self.condition(&arm.condition)?;
                    self.block(&arm.body)?;
                }
                otherwise.iter().try_for_each(|body| self.block(body))?;
            }
            StmtKind::Loop { body, .. } => self.block(body)?,
        }
        Ok(())
    }

    fn expect(&self, expr: &Expr<Typed>, expected: &Type) -> Verdict {
        self.such_that(expr, expected, |ty| ty == expected).map(drop)
    }

    fn number<'e>(&self, expr: &'e Expr<Typed>) -> Verdict<&'e Type> {
        self.such_that(expr, &"int or byte", |ty| *ty == Type::INT || *ty == Type::BYTE)
    }

    fn condition(&self, expr: &Expr<Typed>) -> Verdict<Type> {
        self.such_that(expr, &"a condition or a byte", |ty| {
            *ty == Type::CONDITION || *ty == Type::BYTE
        })?;
        Ok(Type::CONDITION)
    }

    /// Checks the annotation, and that it suits the expression's place.
    fn such_that<'e>(
        &self,
        expr: &'e Expr<Typed>,
        expected: &dyn std::fmt::Display,
        suits: impl FnOnce(&Type) -> bool,
    ) -> Verdict<&'e Type> {
        let ty = self.type_of(&expr.kind).at(expr.loc)?;
        if ty != expr.ty {
            return Err(invalid!("this expression is marked as {}, but its type is {ty}", expr.ty))
                .at(expr.loc);
        }
        if suits(&ty) {
            Ok(&expr.ty)
        } else {
            Err(invalid!("expected {expected}, but found {ty}")).at(expr.loc)
        }
    }

    fn type_of(&self, expr: &ExprKind<Typed>) -> Verdict<Type> {
        Ok(match expr {
            ExprKind::Int(_) => Type::INT,
            ExprKind::Byte(_) => Type::BYTE,
            ExprKind::String(bytes) => Type::bytes(Some(bytes.0.len() as u32 + 1)),
            ExprKind::Var(name) => self.variables[name].clone(),
            ExprKind::Index { array, index } => {
                let array = self.such_that(array, &"an array", Type::is_array)?;
                self.expect(index, &Type::INT)?;
                Type { base: array.base, dimensions: array.dimensions[1..].into() }
            }
            ExprKind::ValueOf(place) => self.such_that(place, &"anything", |_| true)?.clone(),
            ExprKind::Call(call) => {
                let no_value =
                    || invalid!("the procedure `{}` is called in an expression", call.callee);
                Type::scalar(self.call(call)?.ok_or_else(no_value)?)
            }
            ExprKind::Unary { op: UnaryOp::Not, operand } => self.condition(operand)?,
            ExprKind::Unary { op, operand } => {
                let ty = if *op == UnaryOp::Bang { Type::BYTE } else { Type::INT };
                self.expect(operand, &ty)?;
                ty
            }
            ExprKind::Binary { op, left, right } => self.binary(*op, left, right)?,
        })
    }

    fn binary(&self, op: BinaryOp, left: &Expr<Typed>, right: &Expr<Typed>) -> Verdict<Type> {
        use BinaryOp::*;
        match op {
            And | Or => self.condition(left).and_then(|_| self.condition(right)),
            Both | Either => {
                self.expect(left, &Type::BYTE)?;
                self.expect(right, &Type::BYTE).map(|()| Type::BYTE)
            }
            Add | Sub | Mul | Div | Rem => {
                self.expect(right, self.number(left)?).map(|()| left.ty.clone())
            }
            Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => {
                self.expect(right, self.number(left)?).map(|()| Type::CONDITION)
            }
        }
    }

    fn call(&self, call: &Call<Typed>) -> Verdict<Option<Base>> {
        let (parameters, result): (Vec<(Type, bool)>, _) = match Builtin::named(call.callee) {
            Some(builtin) => (
                builtin.parameters().into_iter().map(|(_, ty)| (ty, false)).collect(),
                builtin.result(),
            ),
            None => {
                let header = self.units[&call.callee];
                (
                    header.parameters.iter().map(|each| (each.ty.clone(), each.is_ref)).collect(),
                    header.result,
                )
            }
        };
        let wanted = parameters.len();
        let given = call.arguments.len();
        ensure!(
            wanted == given,
            "`{}` takes {wanted} argument(s), but is given {given}",
            call.callee
        );
        for (argument, (expected, is_ref)) in call.arguments.iter().zip(&parameters) {
            let is_open = expected.is_array() && expected.length().is_none();
            self.such_that(argument, expected, |ty| {
                ty == expected || is_open && ty.element() == expected.element()
            })?;
            if *is_ref && !argument.is_lvalue() {
                return Err(invalid!("a `ref` parameter needs an l-value")).at(argument.loc);
            }
        }
        Ok(result)
    }
}
