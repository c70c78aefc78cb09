//! The types of a call's arguments. A constant has no type of its own, so the callee must say.

use dana_ir::cfg::Callee;
use dana_ir::scalar::Type;

use crate::analysis::Signatures;

pub fn parameter_type(callee: Callee, index: usize, signatures: &Signatures) -> Type {
    match callee {
        Callee::Library(routine) => routine.parameters()[index].into(),
        Callee::Function(name) => signatures[&name][index],
        Callee::Indirect(_) => Type::I64,
    }
}
