//! What an access to an array says of its index.
//!
//! No object is so large that an index into it could be negative, or the largest integer. So once
//! `a[i]` has been loaded or stored, `i` is neither, and `i + 1` cannot wrap.

use dana_ir::cfg::{Comparison, Inst, Operand, Value};
use dana_ir::scalar::{BinaryOp, Conversion, Relation, Type};
use dana_ir::{Temp, TempMap, Temps};

/// An element is smaller than this, so that an index times its size cannot wrap.
pub const ELEMENT_SIZE_LIMIT: i64 = 1 << 30;

pub struct Indices {
    /// For each step on the way to an element's address, the element's index.
    of_step: TempMap<Option<Temp>>,
}

impl Indices {
    pub fn new(temps: &Temps) -> Indices {
        Indices { of_step: temps.map(None) }
    }

    /// Follows the steps by which `arrays` finds an element: it extends the index, multiplies that
    /// by the element's size, and adds that to the array's address.
    pub fn record(&mut self, dest: Temp, value: &Value) {
        self.of_step[dest] = match *value {
            Value::Convert { conversion: Conversion::ZeroExtend, from: Type::I32, operand } => {
                operand.temp()
            }
            Value::Binary { left, op: BinaryOp::Mul, right: Operand::Int(size) }
                if (1..ELEMENT_SIZE_LIMIT).contains(&size) =>
            {
                self.index_in(left)
            }
            Value::Binary { op: BinaryOp::Add, right, .. } => self.index_in(right),
            _ => None,
        };
    }

    /// What is true of the index, if the instruction loads or stores an element.
    pub fn implied_by(&self, inst: &Inst) -> Option<Comparison> {
        let (address, _) = inst.access()?;
        Some(Comparison {
            ty: Type::I32,
            left: Operand::Temp(self.index_in(address.base)?),
            relation: Relation::Below,
            right: Operand::Int(i32::MAX.into()),
        })
    }

    fn index_in(&self, step: Operand) -> Option<Temp> {
        self.of_step[step.temp()?]
    }
}
