//! Choosing between the two sides' values without a jump.

use dana_ir::cfg::*;
use dana_ir::scalar::{Conversion, Type};

use crate::optimise::edit::Builder;

/// What each side gives, for one argument or one store.
#[derive(Clone, Copy)]
pub struct Alternatives {
    pub ty: Type,
    pub then: Operand,
    pub otherwise: Operand,
}

impl Alternatives {
    /// Adds the code that picks one, and gives its result.
    pub fn choose(self, comparison: Comparison, builder: &mut Builder) -> Operand {
        let Alternatives { ty, then, otherwise } = self;
        if then == otherwise {
            return then;
        }
        // A choice between one and zero is the outcome of a comparison itself.
        let gives_one = match (then, otherwise) {
            (Operand::Int(1), Operand::Int(0)) => Some(comparison),
            (Operand::Int(0), Operand::Int(1)) => comparison.negated(),
            _ => None,
        };
        if let Some(gives_one) = gives_one {
            let flag = builder.compute(Type::I8, Value::Flag(gives_one));
            return builder.convert(Conversion::ZeroExtend, Type::I8, ty, flag);
        }
        builder.compute(ty, Value::Choose(Box::new(Choice { comparison, then, otherwise })))
    }
}
