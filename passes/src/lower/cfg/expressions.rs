//! Expressions: the instructions for the operands come first, from left to right.

use dana_ir::cfg::{Call, Callee, Comparison, Operand, Value};
use dana_ir::core::{self, Addressed, Expr};
use dana_ir::scalar::Type;

use super::flatten::Flatten;
use super::variables::Variable;
use crate::signatures::parameter_type;

impl Flatten<'_> {
    /// Computes all of the expression but its last step, which is left for the caller to assign
    /// somewhere.
    pub fn value(&mut self, expr: Expr<Addressed>) -> Value {
        match expr {
            Expr::Int(value) => Value::Copy(Operand::Int(value)),
            Expr::Float(value) => Value::Copy(Operand::Float(value)),
            Expr::Global(name) => Value::Copy(Operand::Global(name)),
            Expr::Code(name) => Value::Copy(Operand::Code(name)),
            Expr::Slot(_, name) => Value::Copy(Operand::Slot(name)),
            Expr::Var(name) => {
                let Variable { mut temp, ty } = self.variables.get(name);
                if self.variables.may_change_midway(name) {
                    temp = self.hold(Value::Copy(Operand::Temp(temp)), ty);
                }
                Value::Copy(Operand::Temp(temp))
            }
            Expr::Load { address, .. } => Value::Load(self.address(*address)),
            Expr::Unary { op, ty, operand } => {
                Value::Unary { op, operand: self.operand(*operand, ty) }
            }
            Expr::Binary { op, ty, left, right } => {
                Value::Binary { left: self.operand(*left, ty), op, right: self.operand(*right, ty) }
            }
            Expr::Convert { conversion, from, operand, .. } => {
                Value::Convert { conversion, from, operand: self.operand(*operand, from) }
            }
            Expr::Flag(comparison) => Value::Flag(self.comparison(*comparison)),
            Expr::Call(call) => Value::Call(self.call(*call)),
            Expr::Do(inner) => {
                let loc = self.loc;
                self.block(inner.block);
                self.loc = loc;
                self.value(inner.value)
            }
        }
    }

    /// Computes all of the expression.
    pub fn operand(&mut self, expr: Expr<Addressed>, ty: Type) -> Operand {
        match self.value(expr) {
            Value::Copy(operand) => operand,
            value => Operand::Temp(self.hold(value, ty)),
        }
    }

    pub fn comparison(&mut self, comparison: core::Comparison<Addressed>) -> Comparison {
        let core::Comparison { relation, ty, left, right } = comparison;
        Comparison { ty, left: self.operand(left, ty), relation, right: self.operand(right, ty) }
    }

    pub fn call(&mut self, call: core::Call<Addressed>) -> Call {
        let callee = match call.callee {
            core::Callee::Library(routine) => Callee::Library(routine),
            core::Callee::Function(name) => Callee::Function(name),
            core::Callee::Indirect(address) => {
                Callee::Indirect(self.operand(address, Type::ADDRESS))
            }
        };
        let mut arguments = Vec::new();
        for (index, argument) in call.arguments.into_iter().enumerate() {
            let ty = parameter_type(callee, index, self.signatures);
            arguments.push(self.operand(argument, ty));
        }
        self.loc = call.loc; // If the callee fails, this is the line to report.
        Call { callee, arguments }
    }
}
