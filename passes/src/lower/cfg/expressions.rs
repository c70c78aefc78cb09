//! Expressions: the instructions for the operands come first, from left to right.

use dana_ir::cfg::{Address, Call, Callee, Comparison, Inst, Operand, Scaled, Value};
use dana_ir::core::{self, Addressed, Expr};
use dana_ir::scalar::{BinaryOp, Conversion, Type};
use dana_ir::{Loc, Options, Temp};

use super::blocks::Blocks;
use super::variables::Variables;
use crate::analysis::Signatures;

pub struct Flatten<'a> {
    pub blocks: Blocks,
    pub variables: Variables,
    pub signatures: &'a Signatures,
    pub options: &'a Options,
    pub result: Option<Type>,
    /// Of the statement being flattened.
    pub loc: Loc,
}

impl Flatten<'_> {
    /// Computes all of the expression but its last step, which is left for the caller to assign somewhere.
    pub fn value(&mut self, expr: Expr<Addressed>) -> Value {
        match expr {
            Expr::Int(value) => Value::Copy(Operand::Int(value)),
            Expr::Float(value) => Value::Copy(Operand::Float(value)),
            Expr::Global(name) => Value::Copy(Operand::Global(name)),
            Expr::Code(name) => Value::Copy(Operand::Code(name)),
            Expr::Slot(_, name) => Value::Copy(Operand::Slot(name)),
            Expr::Var(name) => {
                let (temp, ty) = self.variables.get(name);
                let read = Value::Copy(Operand::Temp(temp));
                if self.variables.is_steady(name) {
                    read
                } else {
                    Value::Copy(Operand::Temp(self.hold(read, ty)))
                }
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

    fn hold(&mut self, value: Value, ty: Type) -> Temp {
        let dest = self.variables.fresh();
        self.blocks.push(Inst::Assign { dest, ty, value, loc: self.loc });
        dest
    }

    /// A load or a store can add a small constant to its address by itself, and a scaled index too.
    /// Under `-O` the index stays plain arithmetic, for the optimisers to work on.
    pub fn address(&mut self, expr: Expr<Addressed>) -> Address {
        match expr {
            Expr::Binary { op: BinaryOp::Add, left, right, .. }
                if let Expr::Int(offset @ 0..0x4000_0000) = *right =>
            {
                Address { offset: offset as i32, ..self.operand(*left, Type::ADDRESS).into() }
            }
            Expr::Binary { op: BinaryOp::Add, left, right, .. }
                if !self.options.optimise
                    && let Some(scale) = scale_of(&right) =>
            {
                let base = self.operand(*left, Type::ADDRESS);
                let temp = match self.value(index_in(*right)) {
                    Value::Copy(Operand::Temp(temp)) => temp,
                    value => self.hold(value, Type::I32),
                };
                Address { base, index: Some(Scaled { temp, scale }), offset: 0 }
            }
            other => self.operand(other, Type::ADDRESS).into(),
        }
    }

    pub fn comparison(
        &mut self,
        core::Comparison { relation, ty, left, right }: core::Comparison<Addressed>,
    ) -> Comparison {
        Comparison { ty, left: self.operand(left, ty), relation, right: self.operand(right, ty) }
    }

    pub fn call(&mut self, core::Call { callee, arguments, loc }: core::Call<Addressed>) -> Call {
        let callee = match callee {
            core::Callee::Library(routine) => Callee::Library(routine),
            core::Callee::Function(name) => Callee::Function(name),
            core::Callee::Indirect(address) => {
                Callee::Indirect(self.operand(address, Type::ADDRESS))
            }
        };
        let signatures = self.signatures;
        let type_of = |index: usize| match callee {
            Callee::Library(routine) => routine.parameters()[index].into(),
            Callee::Function(name) => signatures[&name][index],
            Callee::Indirect(_) => Type::I64,
        };
        let arguments = arguments
            .into_iter()
            .enumerate()
            .map(|(index, it)| self.operand(it, type_of(index)))
            .collect();
        self.loc = loc; // If the callee fails, this is the line to report.
        Call { callee, arguments }
    }
}

/// If the offset is an `i32` index times a size that an address can scale it by, that size.
fn scale_of(offset: &Expr<Addressed>) -> Option<u8> {
    let (widened, scale) = match offset {
        Expr::Binary { op: BinaryOp::Mul, left, right, .. }
            if let Expr::Int(size @ (2 | 4 | 8)) = **right =>
        {
            (&**left, size as u8)
        }
        other => (other, 1),
    };
    matches!(widened, Expr::Convert { conversion: Conversion::ZeroExtend, from: Type::I32, .. })
        .then_some(scale)
}

/// The index in such an offset.
fn index_in(offset: Expr<Addressed>) -> Expr<Addressed> {
    match offset {
        Expr::Binary { left, .. } => index_in(*left),
        Expr::Convert { operand, .. } => *operand,
        _ => unreachable!("`scale_of` has found an index here"),
    }
}
