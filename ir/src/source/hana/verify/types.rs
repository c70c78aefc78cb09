//! After `typecheck`, each expression has the type that its parts give it, and that its place
//! needs.
//!
//! The one freedom left is that `null` may stand for any reference: an `int` is no longer a `real`.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::common::name::Name;
use crate::framework::syntax::Word;
use crate::framework::verify::{Findings, Locate, Verdict, ensure, invalid};
use crate::source::hana::library::Builtin;
use crate::source::hana::operators::{BinaryOp, UnaryOp};
use crate::source::hana::stages::Stage;
use crate::source::hana::tree::*;
use crate::source::hana::types::{Base, Type};

pub trait WithTypes: Stage<Type = Type, Callee = Name> {}

impl<S: Stage<Type = Type, Callee = Name>> WithTypes for S {}

pub fn types<S: WithTypes>(program: &Program<S>) -> Verdict {
    let library: Vec<Header> = Builtin::ALL.iter().map(|builtin| builtin.header()).collect();
    let functions = library.iter().map(|header| (header.name, header)).collect();
    let mut types = Types { functions, ..Types::default() };
    program.visit_children(&mut types);
    types.findings.verdict()
}

#[derive(Default)]
struct Types<'a> {
    variables: FxHashMap<Name, Binding>,
    functions: FxHashMap<Name, &'a Header>,
    structs: FxHashMap<Name, &'a [Field]>,
    /// By the struct's name and the field's.
    fields: FxHashMap<(Name, Name), Type>,
    literals: FxHashSet<(Name, Name)>,
    current: Option<&'a Header>,
    findings: Findings,
}

/// What is known about a variable.
struct Binding {
    ty: Type,
    is_writable: bool,
}

/// Children are checked first, so that the error is at the innermost wrong type.
impl<'a, S: WithTypes> Visit<'a, S> for Types<'a> {
    fn block(&mut self, block: &'a Block<S>) {
        for stmt in &block.statements {
            match &stmt.kind {
                StmtKind::Function(function) => {
                    self.functions.insert(function.header.name, &function.header);
                }
                StmtKind::Enum(Enum { name, literals, .. }) => {
                    self.literals.extend(literals.iter().map(|literal| (*name, literal.name)));
                }
                StmtKind::Struct(Struct { name, fields, .. }) => {
                    self.structs.insert(*name, fields);
                    self.fields.extend(fields.iter().map(|field| ((*name, field.name), field.ty)));
                }
                _ => {}
            }
        }
        block.visit_children(self);
    }

    fn stmt(&mut self, stmt: &'a Stmt<S>) {
        if let StmtKind::Loop { header, .. } = &stmt.kind
            && let LoopHeader::Each { element, array } = &**header
        {
            self.findings.require(array.ty.dimensions > 0, array.loc, "`each` needs an array");
            let ty = array.ty.element().unwrap_or(array.ty);
            self.variables.insert(element.name, Binding { ty, is_writable: false });
        }
        stmt.visit_children(self);
        self.findings.add(self.statement(&stmt.kind), stmt.loc);
    }

    fn variable(&mut self, variable: &'a Variable<S>) {
        let is_writable = variable.access != Access::Const;
        self.variables.insert(variable.name, Binding { ty: variable.ty, is_writable });
        variable.visit_children(self);
        if let Some(value) = &variable.value {
            self.findings.add(self.fits(value, variable.ty), variable.loc);
        }
    }

    fn function(&mut self, Function { header, body }: &'a Function<S>) {
        for parameter in &header.parameters {
            self.variables.insert(parameter.name, Binding { ty: parameter.ty, is_writable: true });
        }
        let outer = self.current.replace(header);
        self.block(body);
        self.current = outer;
    }

    fn expr(&mut self, expr: &'a Expr<S>) {
        expr.visit_children(self);
        let verdict = self.type_of(expr).and_then(|ty| {
            ensure!(ty == expr.ty, "this is marked `{}`, but its type is `{ty}`", expr.ty);
            Ok(())
        });
        self.findings.add(verdict, expr.loc);
    }
}

impl Types<'_> {
    fn statement<S: WithTypes>(&self, stmt: &StmtKind<S>) -> Verdict {
        match stmt {
            StmtKind::Assign { target, value } => {
                self.writable(target).and(self.fits(value, target.ty))
            }
            StmtKind::Step(step) => self.step(step).map(drop),
            StmtKind::Call(call) => {
                ensure!(
                    self.result_of(call)?.is_none(),
                    "the result of `{}` is not used",
                    call.callee
                );
                Ok(())
            }
            StmtKind::Return(value) => match (value, self.current.map(|header| header.result)) {
                (None, Some(None)) => Ok(()),
                (Some(value), Some(Some(result))) => self.fits(value, result),
                _ => Err(invalid!(
                    "`return` belongs in a function, with a value just if that has a result"
                )),
            },
            StmtKind::Die(message) => self.fits(message, Type::STRING),
            StmtKind::Modified { condition, .. } => self.fits(condition, Type::BOOLEAN),
            StmtKind::If { arms, .. } => {
                arms.iter().try_for_each(|arm| self.fits(&arm.condition, Type::BOOLEAN))
            }
            StmtKind::Loop { header, .. } => match &**header {
                LoopHeader::While(test) | LoopHeader::For { test: Some(test), .. } => {
                    self.fits(test, Type::BOOLEAN)
                }
                _ => Ok(()),
            },
            StmtKind::Struct(_) | StmtKind::Enum(_) | StmtKind::Var(_) | StmtKind::Function(_) => {
                Ok(())
            }
            StmtKind::Break(_) | StmtKind::Continue(_) => Ok(()),
        }
    }

    fn type_of<S: WithTypes>(&self, expr: &Expr<S>) -> Verdict<Type> {
        Ok(match &expr.kind {
            ExprKind::Null => Type::NULL,
            ExprKind::True | ExprKind::False => Type::BOOLEAN,
            ExprKind::Int(_) => Type::INT,
            ExprKind::Real(_) => Type::REAL,
            ExprKind::Char(_) => Type::CHAR,
            ExprKind::String(_) => Type::STRING,
            ExprKind::Enum { enumeration: ty, literal: Identifier { name, .. } } => {
                ensure!(self.literals.contains(&(*ty, *name)), "`{ty}` has no literal `{name}`");
                Type::plain(Base::Named(*ty))
            }
            ExprKind::Var(name) => self.variables[name].ty,
            ExprKind::Index { sequence, index } => {
                self.fits(index, Type::INT).and(item_of(sequence))?
            }
            ExprKind::Slice { sequence, first, last } => {
                item_of(sequence)
                    .and(self.fits(first, Type::INT))
                    .and(self.fits(last, Type::INT))?;
                sequence.ty
            }
            ExprKind::Field { object, field } => {
                let ty = object.ty.name().and_then(|name| self.fields.get(&(name, field.name)));
                *ty.ok_or_else(|| invalid!("`{}` has no field `{}`", object.ty, field.name))?
            }
            ExprKind::Call(call) => {
                self.result_of(call)?.ok_or_else(|| invalid!("this call has no result"))?
            }
            ExprKind::Start(call) => self.result_of(call).map(|_| Type::THREAD)?,
            ExprKind::Step(step) => self.step(step)?,
            ExprKind::NewSized { element, lengths } => {
                lengths.iter().try_fold(*element, |ty, length| {
                    self.fits(length, Type::INT).map(|()| ty.array())
                })?
            }
            ExprKind::New { whole: ty, parts } => self.parts(*ty, parts).map(|()| *ty)?,
            ExprKind::Binary { op, left, right } => self.binary(*op, left, right)?,
            ExprKind::Unary { op, operand } => match op {
                UnaryOp::Minus if operand.ty == Type::REAL => Type::REAL,
                UnaryOp::Minus | UnaryOp::Complement => {
                    self.fits(operand, Type::INT).map(|()| Type::INT)?
                }
                UnaryOp::Not => self.fits(operand, Type::BOOLEAN).map(|()| Type::BOOLEAN)?,
                UnaryOp::Length => item_of(operand).map(|_| Type::INT)?,
                UnaryOp::Text => Type::STRING,
            },
            ExprKind::Choice { condition, then, otherwise } => {
                self.fits(condition, Type::BOOLEAN).and(self.shared_type(then, otherwise))?
            }
            ExprKind::ToReal(_, operand) => self.fits(operand, Type::INT).map(|()| Type::REAL)?,
        })
    }

    fn binary<S: WithTypes>(&self, op: BinaryOp, left: &Expr<S>, right: &Expr<S>) -> Verdict<Type> {
        use BinaryOp::*;
        if matches!(op, Equal | NotEqual) {
            return self.shared_type(left, right).map(|_| Type::BOOLEAN);
        }
        let ty = left.ty;
        let (is_allowed, result) = match op {
            Add => (matches!(ty, Type::INT | Type::REAL | Type::STRING), ty),
            Sub | Mul | Div => (matches!(ty, Type::INT | Type::REAL), ty),
            Rem | ShiftLeft | ShiftRight | BitAnd | BitOr | BitXor => (ty == Type::INT, ty),
            And | Or => (ty == Type::BOOLEAN, ty),
            _ => (
                ty == Type::STRING || (ty != Type::BOOLEAN && !self.can_be_null(ty)),
                Type::BOOLEAN,
            ),
        };
        ensure!(is_allowed && ty == right.ty, "`{op}` does not take `{ty}` and `{}`", right.ty);
        Ok(result)
    }

    fn shared_type<S: WithTypes>(&self, left: &Expr<S>, right: &Expr<S>) -> Verdict<Type> {
        let ty = if left.ty == Type::NULL { right.ty } else { left.ty };
        self.fits(left, ty).and(self.fits(right, ty)).map(|()| ty)
    }

    fn parts<S: WithTypes>(&self, ty: Type, parts: &[Expr<S>]) -> Verdict {
        if let Some(element) = ty.element() {
            return parts.iter().try_for_each(|part| self.fits(part, element));
        }
        let fields = ty.name().and_then(|name| self.structs.get(&name));
        self.fill(fields.ok_or_else(|| invalid!("`{ty}` is neither an array nor a struct"))?, parts)
    }

    fn result_of<S: WithTypes>(
        &self,
        Call { callee, arguments, .. }: &Call<S>,
    ) -> Verdict<Option<Type>> {
        let has_extras = self.current.is_some_and(|header| header.is_variadic);
        ensure!(
            has_extras || Builtin::named(*callee) != Some(Builtin::Varargs),
            "this function is not variadic"
        );
        let Header { parameters, is_variadic, result, .. } = self.functions[callee];
        let declared =
            if *is_variadic { parameters.len().min(arguments.len()) } else { arguments.len() };
        self.fill(parameters, &arguments[..declared]).map(|()| *result)
    }

    fn fill<S: WithTypes>(&self, fields: &[Field], values: &[Expr<S>]) -> Verdict {
        ensure!(
            fields.len() == values.len(),
            "this needs {} value(s), and has {}",
            fields.len(),
            values.len()
        );
        values.iter().zip(fields).try_for_each(|(value, field)| self.fits(value, field.ty))
    }

    fn step<S: WithTypes>(&self, Step { target, .. }: &Step<S>) -> Verdict<Type> {
        self.writable(target).and(self.fits(target, Type::INT)).map(|()| Type::INT)
    }

    fn writable<S: WithTypes>(&self, target: &Expr<S>) -> Verdict {
        let is_writable = match &target.kind {
            ExprKind::Var(name) => self.variables[name].is_writable,
            ExprKind::Index { sequence, .. } => sequence.ty != Type::STRING,
            other => matches!(other, ExprKind::Field { .. }),
        };
        ensure!(
            is_writable,
            "the target must be a writable variable, an array's element or a field"
        );
        Ok(())
    }

    fn fits<S: WithTypes>(&self, expr: &Expr<S>, ty: Type) -> Verdict {
        match expr.ty == ty || (expr.ty == Type::NULL && self.can_be_null(ty)) {
            true => Ok(()),
            false => Err(invalid!("this place needs `{ty}`, and has `{}`", expr.ty)).at(expr.loc),
        }
    }

    fn can_be_null(&self, ty: Type) -> bool {
        let is_struct = |name| self.structs.contains_key(&name);
        ty.name()
            .map_or(!matches!(ty, Type::BOOLEAN | Type::CHAR | Type::INT | Type::REAL), is_struct)
    }
}

fn item_of<S: WithTypes>(sequence: &Expr<S>) -> Verdict<Type> {
    let item = if sequence.ty == Type::STRING { Some(Type::CHAR) } else { sequence.ty.element() };
    item.ok_or_else(|| invalid!("`{}` is neither an array nor a string", sequence.ty))
}
