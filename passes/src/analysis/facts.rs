//! The comparisons whose outcome is known, because a branch or a check has made them already.

use dana_ir::IndexMap;
use dana_ir::cfg::{Block, Comparison, Exit, Ssa};
use dana_ir::scalar::Relation;

use super::block_id::BlockId;
use super::control_flow::{ControlFlow, only};

/// For a walk down the dominator tree.
#[derive(Default)]
pub struct Facts {
    /// By the [`plainest`] spelling.
    outcomes: IndexMap<Comparison, Outcome>,
}

#[derive(Clone, Copy)]
struct Outcome {
    holds: bool,
    /// It is known in the blocks that this one dominates.
    known_from: BlockId,
}

impl Facts {
    pub fn learn(
        &mut self,
        comparison: Comparison,
        holds: bool,
        block: BlockId,
        flow: &ControlFlow,
    ) {
        let (plain, means_the_same) = plainest(comparison);
        let new = Outcome { holds: holds == means_the_same, known_from: block };
        let old = self.outcomes.entry(plain).or_insert(new);
        if !flow.dominators.dominates(old.known_from, block) {
            *old = new;
        }
    }

    pub fn recall(
        &self,
        comparison: Comparison,
        block: BlockId,
        flow: &ControlFlow,
    ) -> Option<bool> {
        let (plain, means_the_same) = plainest(comparison);
        let outcome = self.outcomes.get(&plain)?;
        if flow.dominators.dominates(outcome.known_from, block) {
            Some(outcome.holds == means_the_same)
        } else {
            None
        }
    }
}

/// If the only way into the block is one side of a branch: its comparison, and whether that held.
pub fn on_entry(
    blocks: &[Block<Ssa>],
    block: BlockId,
    flow: &ControlFlow,
) -> Option<(Comparison, bool)> {
    let from = only(flow.entries(block))?;
    let Exit::Branch { comparison, then, .. } = &blocks[from].exit else { return None };
    Some((*comparison, then.label == blocks[block].label))
}

/// One spelling for `a < b`, `b > a`, `a >= b` and `b <= a`, and whether it means the same as the
/// comparison rather than the opposite.
pub fn plainest(comparison: Comparison) -> (Comparison, bool) {
    use Relation::*;
    let (plain, means_the_same) = match comparison.relation {
        Greater | Above => (comparison.swapped(), true),
        NotEqual | GreaterOrEqual | AboveOrEqual => (comparison.negated(), false),
        LessOrEqual | BelowOrEqual => (comparison.negated().and_then(Comparison::swapped), false),
        _ => (None, true),
    };
    match plain {
        Some(plain) => (plain, means_the_same),
        None => (comparison, true),
    }
}
