//! Checks and branches that their operands alone decide, such as `3 < 4`.

use dana_ir::cfg::{Exit, Inst, Ssa};

use crate::analysis::folding::decide;
use crate::optimise::edit::settle;

pub fn is_check_that_passes(inst: &Inst) -> bool {
    matches!(*inst, Inst::Check { holds, .. } if decide(holds) == Some(true))
}

/// Makes such a branch a jump, and tells whether it did.
pub fn fold_branch(exit: &mut Exit<Ssa>) -> bool {
    let Some(holds) = exit.comparison().and_then(decide) else { return false };
    settle(exit, holds);
    true
}
