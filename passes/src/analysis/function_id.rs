//! Functions by their place in a program, and tables with an entry for each.

use dana_ir::cfg::{Function, Ssa};

use super::typed_index::{indexed_by, typed_index};

typed_index! {
    /// A function of one program.
    FunctionId,
    /// A value for each function of a program.
    FunctionMap
}

// It also picks from the program's own list of functions.
indexed_by!(FunctionId: [] Vec<Function<Ssa>> => Function<Ssa>);
