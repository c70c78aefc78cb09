//! Short ways to write new instructions.

use dana_ir::cfg::{Inst, Operand, Parameter, Value};
use dana_ir::scalar::{BinaryOp, Conversion, Type};
use dana_ir::{Loc, Name, Temp, Temps};

/// Adds to the end of `code`. Each method gives a new temporary that holds the result.
pub struct Builder<'a> {
    pub code: &'a mut Vec<Inst>,
    pub temps: &'a mut Temps,
    /// What the new temporaries are named like.
    pub stem: Name,
    pub loc: Loc,
}

impl Builder<'_> {
    pub fn compute(&mut self, ty: Type, value: Value) -> Operand {
        let dest = self.temps.fresh(self.stem);
        self.code.push(Inst::Assign { dest, ty, value, loc: self.loc });
        Operand::Temp(dest)
    }

    pub fn binary(
        &mut self,
        ty: Type,
        left: Operand,
        op: BinaryOp,
        right: impl Into<Operand>,
    ) -> Operand {
        self.compute(ty, Value::Binary { left, op, right: right.into() })
    }

    /// Between equal types there is nothing to do.
    pub fn convert(
        &mut self,
        conversion: Conversion,
        from: Type,
        to: Type,
        operand: Operand,
    ) -> Operand {
        if from == to {
            operand
        } else {
            self.compute(to, Value::Convert { conversion, from, operand })
        }
    }
}

/// `dest = source`.
pub fn assignment(dest: Parameter, source: Operand, loc: Loc) -> Inst {
    Inst::Assign { dest: dest.temp, ty: dest.ty, value: Value::Copy(source), loc }
}

/// The load or the store, as it would be if its place in memory were that variable.
pub fn through_variable(access: &Inst, variable: Temp) -> Inst {
    match *access {
        Inst::Store { ty, value, loc, .. } => {
            Inst::Assign { dest: variable, ty, value: Value::Copy(value), loc }
        }
        Inst::Assign { dest, ty, loc, .. } => {
            Inst::Assign { dest, ty, value: Value::Copy(Operand::Temp(variable)), loc }
        }
        _ => unreachable!("only a load or a store has a place in memory"),
    }
}
