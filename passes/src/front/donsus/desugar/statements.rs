//! Blocks, functions and statements.

use dana_ir::Loc;
use dana_ir::core::{self, Desugared, Parameter};
use dana_ir::donsus::{self, BinaryOp, Copied, ExprKind, Variable};
use dana_ir::stage::Has;

use super::context::{Desugar, Expr, Source, Stmt, scalar};
use super::expressions::arithmetic;

impl Desugar {
    /// A function can be called before the variables above it have their values, and must then see
    /// zeros. So those variables start with the block, and their definitions only assign to them.
    pub fn block(&mut self, block: donsus::Block<Copied>) -> core::Block<Desugared> {
        let last_function =
            block.statements.iter().rposition(|stmt| matches!(stmt, donsus::Stmt::Def(_)));
        let (mut early, mut statements) = (Vec::new(), Vec::new());
        for (index, stmt) in block.statements.into_iter().enumerate() {
            match stmt {
                donsus::Stmt::Var { variable, value } if Some(index) < last_function => {
                    early.push(self.variable(variable, None));
                    let Variable { name, loc, .. } = variable;
                    statements.push(Stmt::Set { name, value: self.initial(variable, value), loc });
                }
                _ => statements.push(self.statement(stmt)),
            }
        }
        early.into_iter().chain(statements).collect()
    }

    fn statement(&mut self, stmt: donsus::Stmt<Copied>) -> Stmt {
        use donsus::Stmt::*;
        match stmt {
            Var { variable, value } => self.variable(variable, value),
            Def(function) => Stmt::Function(Has, Box::new(self.function(function))),
            Assign { target, op, value, loc } => {
                let value = self.value(*value);
                self.assign(*target, op, value, loc)
            }
            Step { target, op, loc } => self.assign(target, Some(op), Expr::Int(1), loc),
            Call(call) => Stmt::Call(self.call(call)),
            Print { values, loc } => self.print(values, loc),
            Return { value, loc } => {
                Stmt::Return { value: value.map(|value| self.value(value)), loc }
            }
            If { arms, otherwise, .. } => {
                let arms = arms.into_iter().map(|donsus::Arm { condition, body }| core::Arm {
                    loc: condition.loc,
                    condition: self.comparison(condition).into(),
                    body: self.block(body),
                });
                let arms = arms.collect();
                Stmt::If(
                    Has,
                    core::If { arms, otherwise: otherwise.map(|block| self.block(block)) },
                )
            }
            While { condition, body, loc } => {
                let (condition, body) = (self.comparison(condition), self.block(body));
                self.repeat_while(condition, body.statements, loc)
            }
            For { name, over, last, body, loc } => {
                self.for_loop(name, *over, last.map(|last| *last), body, loc)
            }
            Block { body, .. } => Stmt::Block(self.block(body)),
        }
    }

    fn variable(
        &mut self,
        variable @ Variable { name, ty, loc }: Variable,
        value: Option<Source>,
    ) -> Stmt {
        Stmt::Var { name, ty: scalar(ty), value: self.initial(variable, value), loc }
    }

    fn initial(&mut self, Variable { ty, loc, .. }: Variable, value: Option<Source>) -> Expr {
        match value {
            Some(value) => self.value(value),
            None => self.zero(ty, loc),
        }
    }

    fn function(
        &mut self,
        donsus::Function { header, body }: donsus::Function<Copied>,
    ) -> core::Function<Desugared> {
        let parameters = header
            .parameters
            .iter()
            .map(|it| Parameter { name: it.name, ty: scalar(it.ty) })
            .collect();
        // Its temporaries may hide those of the function around it, which it never mentions.
        let outer = std::mem::take(&mut self.temporaries);
        let body = self.block(body);
        self.temporaries = outer;
        core::Function::new(header.name, parameters, header.result.map(scalar), body, header.loc)
    }

    fn assign(&mut self, target: Source, op: Option<BinaryOp>, value: Expr, loc: Loc) -> Stmt {
        let ty = target.ty;
        let combine = |old, value| {
            if let Some(op) = op { arithmetic(op, ty.base(), old, value, loc) } else { value }
        };
        match target.kind {
            ExprKind::Var(name) => Stmt::Set { name, value: combine(Expr::Var(name), value), loc },
            // The value may come from a call that replaces the array, so its place is found afterwards.
            ExprKind::Index { array, index } => {
                let mut steps = Vec::new();
                let element = self.element(*array, *index, &mut steps, target.loc);
                let value = combine(Expr::load(scalar(ty), element.clone()), value);
                let value = self.hold("value", ty, value, &mut steps, loc);
                steps.push(Stmt::Store { ty: scalar(ty), address: element, value, loc });
                Stmt::block(steps)
            }
            _ => unreachable!("the grammar allows only variables and elements here"),
        }
    }
}
