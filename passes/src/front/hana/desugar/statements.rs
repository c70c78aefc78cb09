//! Declarations and statements.

use dana_ir::core::{self, Desugared, Parameter};
use dana_ir::hana::{self, Access, Hoisted, StmtKind};
use dana_ir::scalar::Type;
use dana_ir::stage::Has;
use dana_ir::{Fault, Loc, Routine};

use super::context::{Desugar, Stmt};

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
            StmtKind::Step(step) => drop(self.step(step, false, &mut steps, loc)),
            StmtKind::Call(call) => drop(self.call(call, &mut steps)),
            StmtKind::Return(value) => {
                steps.push(Stmt::Return { value: value.map(|it| self.value(*it)), loc })
            }
            StmtKind::Die(message) => self.die(*message, &mut steps, loc),
            StmtKind::Break(label) => steps.push(Stmt::Break(Has, core::Break { label, loc })),
            StmtKind::Continue(label) => steps.push(self.next_round(label, loc)),
            StmtKind::Loop { label, header, body } => {
                self.repetition(label, *header, body, &mut steps, loc)
            }
            StmtKind::Modified { modifier, condition, body } => {
                steps.push(self.modified(modifier, *condition, body))
            }
            StmtKind::If { arms, otherwise } => {
                let arms = arms.into_iter().map(|arm| self.arm(arm)).collect();
                steps.push(Stmt::If(
                    Has,
                    core::If { arms, otherwise: otherwise.map(|it| self.block(it)) },
                ));
            }
        }
        Stmt::block(steps)
    }

    pub fn variable(
        &mut self,
        hana::Variable { access, ty, name, value, loc }: hana::Variable<Hoisted>,
    ) -> Stmt {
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
    fn function(
        &mut self,
        hana::Function { header, body }: hana::Function<Hoisted>,
    ) -> core::Function<Desugared> {
        let extras = header.is_variadic.then(|| self.temporaries.fresh("extras"));
        let declared =
            header.parameters.iter().map(|it| Parameter { name: it.name, ty: self.scalar(it.ty) });
        let parameters =
            declared.chain(extras.map(|name| Parameter { name, ty: Type::ADDRESS })).collect();

        let outer = (std::mem::replace(&mut self.extras, extras), std::mem::take(&mut self.steps));
        let mut body = self.block(body);
        (self.extras, self.steps) = outer;
        if header.result.is_some() && !body.statements.last().is_some_and(Stmt::leaves) {
            body.statements.push(Stmt::Fail { fault: Fault::MissingReturn, loc: header.loc });
        }
        core::Function::new(
            header.name,
            parameters,
            header.result.map(|ty| self.scalar(ty)),
            body,
            header.loc,
        )
    }

    fn arm(&mut self, hana::Arm { condition, body }: hana::Arm<Hoisted>) -> core::Arm<Desugared> {
        core::Arm {
            loc: condition.loc,
            condition: self.condition(condition),
            body: self.block(body),
        }
    }

    fn die(&mut self, message: hana::Expr<Hoisted>, steps: &mut Vec<Stmt>, loc: Loc) {
        let message = self.operands([message], steps).remove(0);
        let text = self.text_of(message, loc);
        steps.push(Stmt::library(Routine::WideReport, vec![text], loc));
        steps.push(Stmt::library(Routine::ThreadDie, vec![], loc));
    }
}
