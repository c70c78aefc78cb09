//! Where the garbage collector has to be reckoned with.

use dana_ir::cfg::{Callee, Function, Inst, Ssa};

/// Whether garbage may be collected before this instruction is over, as far as it alone can tell.
pub fn may_collect(inst: &Inst) -> bool {
    inst.call().is_some_and(|call| match call.callee {
        Callee::Library(routine) => routine.may_collect(),
        Callee::Function(_) | Callee::Indirect(_) => true,
    })
}

/// Whether the program uses the heap at all.
pub fn allocates(functions: &[Function<Ssa>]) -> bool {
    let mut calls = functions.iter().flat_map(Function::code).filter_map(Inst::call);
    calls.any(|call| matches!(call.callee, Callee::Library(routine) if routine.allocates()))
}
