//! Functions and statements.

use dana_ir::core::{self, Block, Desugared, Parameter};
use dana_ir::deeplingo::{self, Labelled, Variable};
use dana_ir::stage::Has;

use super::context::{Desugar, Expr, INT, Stmt};
use crate::front::shared::control::{break_out, repeat};
use crate::front::shared::temporaries::Temporaries;

impl Desugar {
    pub fn function(
        &mut self,
        function: deeplingo::Function<Labelled>,
    ) -> core::Function<Desugared> {
        let deeplingo::Function { name, parameters, locals, body, loc } = function;
        self.temporaries = Temporaries::default();
        let parameters = parameters
            .iter()
            .map(|parameter| Parameter { name: parameter.name, ty: INT })
            .collect();
        let zeroed = |Variable { name, loc }| Stmt::Var { name, ty: INT, value: Expr::Int(0), loc };
        let mut statements: Vec<Stmt> = locals.into_iter().map(zeroed).collect();
        statements.extend(self.block(body).statements);
        if !statements.last().is_some_and(Stmt::leaves) {
            statements.push(Stmt::Return { value: Some(Expr::Int(0)), loc });
        }
        core::Function::new(name, parameters, Some(INT), Block { statements }, loc)
    }

    fn block(&mut self, statements: Vec<deeplingo::Stmt<Labelled>>) -> Block<Desugared> {
        statements.into_iter().map(|stmt| self.statement(stmt)).collect()
    }

    fn statement(&mut self, stmt: deeplingo::Stmt<Labelled>) -> Stmt {
        use deeplingo::Stmt::*;
        match stmt {
            Assign { name, value, loc } if self.globals.contains(&name) => {
                Stmt::Store { ty: INT, address: Expr::Global(name), value: self.value(value), loc }
            }
            Assign { name, value, loc } => Stmt::Set { name, value: self.value(value), loc },
            Call(call) => {
                let loc = call.loc;
                let mut steps = Vec::new();
                match self.call(call, &mut steps) {
                    Expr::Call(call) => steps.push(Stmt::Call(call)),
                    // Nobody wants the value, but computing it may be an error.
                    value => {
                        self.temporaries.hold("unused", INT, value, &mut steps, loc);
                    }
                }
                Stmt::block(steps)
            }
            If { arms, otherwise, .. } => {
                let arms = arms.into_iter().map(|arm| self.arm(arm)).collect();
                let otherwise =
                    if otherwise.is_empty() { None } else { Some(self.block(otherwise)) };
                Stmt::If(Has, core::If { arms, otherwise })
            }
            Loop { label, body, loc } => repeat(label, self.block(body).statements, loc),
            Break { label, loc } => break_out(label, loc),
            Return { value, loc } => Stmt::Return { value: Some(self.value(value)), loc },
        }
    }

    fn arm(&mut self, arm: deeplingo::Arm<Labelled>) -> core::Arm<Desugared> {
        let deeplingo::Arm { condition, body, loc } = arm;
        core::Arm { condition: self.condition(condition), body: self.block(body), loc }
    }
}
