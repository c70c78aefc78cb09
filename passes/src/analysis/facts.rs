//! The comparisons whose outcome is known, because a branch or a check has made them already.

use dana_ir::IndexMap;
use dana_ir::cfg::{Block, Comparison, Exit, Ssa};
use dana_ir::scalar::Relation;

use super::shape::{Shape, only};

/// For a walk down the dominator tree. Each fact has the block under which it is true.
#[derive(Default)]
pub struct Facts(IndexMap<Comparison, (bool, usize)>);

impl Facts {
    pub fn learn(&mut self, comparison: Comparison, holds: bool, block: usize, shape: &Shape) {
        let (key, sense) = plainest(comparison);
        let fact = self.0.entry(key).or_insert((holds == sense, block));
        if !shape.dominators.dominates(fact.1, block) {
            *fact = (holds == sense, block);
        }
    }

    pub fn recall(&self, comparison: Comparison, block: usize, shape: &Shape) -> Option<bool> {
        let (key, sense) = plainest(comparison);
        let &(holds, _) =
            self.0.get(&key).filter(|fact| shape.dominators.dominates(fact.1, block))?;
        Some(holds == sense)
    }
}

/// If the only way into the block is one side of a branch: its comparison, and which side.
pub fn on_entry(blocks: &[Block<Ssa>], block: usize, shape: &Shape) -> Option<(Comparison, bool)> {
    match &blocks[only(shape.entries(block))?].exit {
        Exit::Branch { comparison, then, .. } => {
            Some((*comparison, then.label == blocks[block].label))
        }
        _ => None,
    }
}

/// One spelling for `a < b`, `b > a`, `a >= b` and `b <= a`, and whether it means the same or the opposite.
pub fn plainest(comparison: Comparison) -> (Comparison, bool) {
    use Relation::*;
    let (plain, sense) = match comparison.relation {
        Greater | Above => (comparison.swapped(), true),
        NotEqual | GreaterOrEqual | AboveOrEqual => (comparison.negated(), false),
        LessOrEqual | BelowOrEqual => (comparison.negated().and_then(Comparison::swapped), false),
        _ => (None, true),
    };
    plain.map_or((comparison, true), |plain| (plain, sense))
}
