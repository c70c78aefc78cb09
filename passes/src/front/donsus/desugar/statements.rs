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
        let is_function = |stmt: &_| matches!(stmt, donsus::Stmt::Def(_));
        let last_function = block.statements.iter().rposition(is_function);
        let mut early = Vec::new();
        let mut statements = Vec::new();
        for (index, stmt) in block.statements.into_iter().enumerate() {
            let is_above_function = last_function.is_some_and(|last| index < last);
            match stmt {
                donsus::Stmt::Var { variable, value } if is_above_function => {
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
                let arms = arms.into_iter().map(|arm| self.arm(arm)).collect();
                let otherwise = otherwise.map(|block| self.block(block));
                Stmt::If(Has, core::If { arms, otherwise })
            }
            While { condition, body, loc } => {
                let condition = self.comparison(condition);
                let body = self.block(body);
                self.repeat_while(condition, body.statements, loc)
            }
            For { name, over, last: Some(last), body, loc } => {
                self.for_range(name, *over, *last, body, loc)
            }
            For { name, over, last: None, body, loc } => self.for_array(name, *over, body, loc),
            Block { body, .. } => Stmt::Block(self.block(body)),
        }
    }

    fn variable(&mut self, variable: Variable, value: Option<Source>) -> Stmt {
        let Variable { name, ty, loc } = variable;
        Stmt::Var { name, ty: scalar(ty), value: self.initial(variable, value), loc }
    }

    fn initial(&mut self, Variable { ty, loc, .. }: Variable, value: Option<Source>) -> Expr {
        match value {
            Some(value) => self.value(value),
            None => self.zero(ty, loc),
        }
    }

    fn function(&mut self, function: donsus::Function<Copied>) -> core::Function<Desugared> {
        let donsus::Function { header, body } = function;
        let parameters = header
            .parameters
            .iter()
            .map(|parameter| Parameter { name: parameter.name, ty: scalar(parameter.ty) })
            .collect();
        // Its temporaries may hide those of the function around it, which it never mentions.
        let outer = std::mem::take(&mut self.temporaries);
        let body = self.block(body);
        self.temporaries = outer;
        core::Function::new(header.name, parameters, header.result.map(scalar), body, header.loc)
    }

    /// `target = value`, or with an operator, `target += value` and its like.
    fn assign(&mut self, target: Source, op: Option<BinaryOp>, value: Expr, loc: Loc) -> Stmt {
        let ty = target.ty;
        let combine = |old, value| match op {
            Some(op) => arithmetic(op, ty.base(), old, value, loc),
            None => value,
        };
        match target.kind {
            ExprKind::Var(name) => Stmt::Set { name, value: combine(Expr::Var(name), value), loc },
            // The value may come from a call that replaces the array, so its place is found
            // afterwards.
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

    fn arm(
        &mut self,
        donsus::Arm { condition, body }: donsus::Arm<Copied>,
    ) -> core::Arm<Desugared> {
        let loc = condition.loc;
        core::Arm { condition: self.comparison(condition).into(), body: self.block(body), loc }
    }
}
