//! Units and statements.

use dana_ir::core::{self, Desugared, Parameter};
use dana_ir::dana::{self, ExprKind, Local, StmtKind, Typed};
use dana_ir::scalar::Type;
use dana_ir::stage::Has;
use dana_ir::{Fault, Loc, Name};

use super::context::{Desugar, Expr, Passing, Stmt, scalar};

impl Desugar {
    pub fn unit(
        &mut self,
        dana::Unit { header, locals, body }: dana::Unit<Typed>,
    ) -> core::Function<Desugared> {
        let parameters = self.parameters(&header.parameters);
        for local in &locals {
            if let Local::Def(inner) = local {
                self.announce(&inner.header);
            }
        }
        let mut statements: Vec<Stmt> = locals.into_iter().map(|local| self.local(local)).collect();
        self.unit = (header.name, 0);
        statements.extend(self.block(body).statements);
        if header.result.is_some() && !statements.last().is_some_and(Stmt::leaves) {
            statements.push(Stmt::Fail { fault: Fault::MissingReturn, loc: header.loc });
        }
        core::Function::new(
            header.name,
            parameters,
            header.result.map(scalar),
            core::Block { statements },
            header.loc,
        )
    }

    fn parameters(&mut self, declared: &[dana::Parameter]) -> Vec<Parameter> {
        let mut parameters = Vec::new();
        for parameter in declared {
            let (name, passing) = (parameter.name, Passing::of(parameter));
            if passing == Passing::Value {
                parameters.push(Parameter { name, ty: scalar(parameter.ty.base) });
                continue;
            }
            self.references.insert(name);
            parameters.push(Parameter { name, ty: Type::ADDRESS });
            if passing == Passing::AddressAndLength {
                let length = Name::new("length").within(name);
                self.lengths.insert(name, length);
                parameters.push(Parameter { name: length, ty: Type::I32 });
            }
        }
        parameters
    }

    fn local(&mut self, local: Local<Typed>) -> Stmt {
        match local {
            Local::Def(inner) => Stmt::Function(Has, Box::new(self.unit(inner))),
            Local::Var(dana::Variable { name, ty, loc }) if ty.is_array() => {
                Stmt::Array(Has, core::Array { name, size: ty.size() as u32, loc })
            }
            Local::Var(dana::Variable { name, ty, loc }) => {
                Stmt::Var { name, ty: scalar(ty.base), value: Expr::Int(0), loc }
            }
        }
    }

    fn block(&mut self, block: dana::Block<Typed>) -> core::Block<Desugared> {
        block.statements.into_iter().map(|stmt| self.statement(stmt.kind, stmt.loc)).collect()
    }

    fn statement(&mut self, kind: StmtKind<Typed>, loc: Loc) -> Stmt {
        match kind {
            StmtKind::Skip => Stmt::block([]),
            StmtKind::Assign { target, value } => match target.kind {
                ExprKind::Var(name) if !self.references.contains(&name) => {
                    Stmt::Set { name, value: self.value(*value), loc }
                }
                _ => Stmt::Store {
                    ty: scalar(target.ty.base),
                    address: self.address(*target),
                    value: self.value(*value),
                    loc,
                },
            },
            StmtKind::Call(call) => match self.call(call, loc) {
                Expr::Call(call) => Stmt::Call(call),
                _ => unreachable!("only functions with a result are expanded in place"),
            },
            StmtKind::Exit => Stmt::Return { value: None, loc },
            StmtKind::Return(value) => Stmt::Return { value: Some(self.value(*value)), loc },
            StmtKind::If { arms, otherwise } => {
                let arms = arms.into_iter().map(|arm| self.arm(arm)).collect();
                Stmt::If(
                    Has,
                    core::If { arms, otherwise: otherwise.map(|block| self.block(block)) },
                )
            }
            StmtKind::Loop { label, body } => {
                Stmt::Loop(Has, core::Loop { label, body: self.block(body), loc })
            }
            StmtKind::Break(label) => Stmt::Break(Has, core::Break { label, loc }),
            StmtKind::Continue(label) => Stmt::Continue(Has, core::Continue { label, loc }),
        }
    }

    fn arm(&mut self, dana::Arm { condition, body }: dana::Arm<Typed>) -> core::Arm<Desugared> {
        core::Arm {
            loc: condition.loc,
            condition: self.condition(condition),
            body: self.block(body),
        }
    }
}
