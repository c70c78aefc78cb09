//! Declarations and statements.

use std::mem;

use dana_ir::core::{self, Desugared, Parameter};
use dana_ir::hana::{self, Access, Hoisted, StmtKind};
use dana_ir::scalar::Type;
use dana_ir::stage::Has;
use dana_ir::{Fault, Loc, Routine};

use super::context::{Desugar, Stmt};
use crate::front::shared::control::break_out;

impl Desugar {
    pub fn block(&mut self, block: hana::Block<Hoisted>) -> core::Block<Desugared> {
        block.statements.into_iter().map(|stmt| self.statement(stmt)).collect()
    }

    pub fn statement(&mut self, hana::Stmt { kind, loc }: hana::Stmt<Hoisted>) -> Stmt {
        let mut steps = Vec::new();
        match kind {
            StmtKind::Struct(_) | StmtKind::Enum(_) => {}
            StmtKind::Var(variable) => steps.push(self.variable(*variable)),
            StmtKind::Function(function) => {
                steps.push(Stmt::Function(Has, Box::new(self.function(*function))))
            }
            StmtKind::Assign { target, value } => self.assignment(*target, *value, &mut steps, loc),
            StmtKind::Step(step) => self.step(step, &mut steps, loc),
            StmtKind::Call(call) => {
                self.call(call, &mut steps);
            }
            StmtKind::Return(value) => {
                steps.push(Stmt::Return { value: value.map(|value| self.value(*value)), loc })
            }
            StmtKind::Die(message) => self.die(*message, &mut steps, loc),
            StmtKind::Break(label) => steps.push(break_out(label, loc)),
            StmtKind::Continue(label) => steps.push(self.next_iteration(label, loc)),
            StmtKind::Loop { label, header, body } => {
                self.repetition(label, *header, body, &mut steps, loc)
            }
            StmtKind::Modified { modifier, condition, body } => {
                steps.push(self.modified(modifier, *condition, body))
            }
            StmtKind::If { arms, otherwise } => {
                let arms = arms.into_iter().map(|arm| self.arm(arm)).collect();
                let otherwise = otherwise.map(|block| self.block(block));
                steps.push(Stmt::If(Has, core::If { arms, otherwise }));
            }
        }
        Stmt::block(steps)
    }

    pub fn variable(&mut self, variable: hana::Variable<Hoisted>) -> Stmt {
        let hana::Variable { access, ty, name, value, loc } = variable;
        if access == Access::Volatile {
            self.volatile.insert(name);
        }
        let value = match value {
            Some(value) => self.value(value),
            None => self.default_of(ty),
        };
        Stmt::Var { name, ty: self.scalar(ty), value, loc }
    }

    /// A variadic function has one more parameter: the texts of its extra arguments, as an array.
    fn function(&mut self, function: hana::Function<Hoisted>) -> core::Function<Desugared> {
        let hana::Function { header, body } = function;
        let mut parameters: Vec<_> = header
            .parameters
            .iter()
            .map(|parameter| Parameter { name: parameter.name, ty: self.scalar(parameter.ty) })
            .collect();
        let outer_extras = self.extras.take();
        if header.is_variadic {
            let name = self.temporaries.fresh("extras");
            parameters.push(Parameter { name, ty: Type::ADDRESS });
            self.extras = Some(name);
        }
        let outer_step_labels = mem::take(&mut self.step_labels);
        let mut body = self.block(body);
        self.extras = outer_extras;
        self.step_labels = outer_step_labels;

        if header.result.is_some() && !body.statements.last().is_some_and(Stmt::leaves) {
            body.statements.push(Stmt::Fail { fault: Fault::MissingReturn, loc: header.loc });
        }
        let result = header.result.map(|ty| self.scalar(ty));
        core::Function::new(header.name, parameters, result, body, header.loc)
    }

    fn arm(&mut self, hana::Arm { condition, body }: hana::Arm<Hoisted>) -> core::Arm<Desugared> {
        let loc = condition.loc;
        core::Arm { condition: self.condition(condition), body: self.block(body), loc }
    }

    fn die(&mut self, message: hana::Expr<Hoisted>, steps: &mut Vec<Stmt>, loc: Loc) {
        let message = self.operand(message, steps);
        let text = self.text_of(message, loc);
        steps.push(Stmt::library(Routine::WideReport, vec![text], loc));
        steps.push(Stmt::library(Routine::ThreadDie, vec![], loc));
    }
}
