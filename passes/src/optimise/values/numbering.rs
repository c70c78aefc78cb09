//! Computes each value once, and makes each comparison once.
//!
//! In SSA, the same operation on the same operands gives the same result wherever it stands. So if
//! one such instruction dominates another, the second is a copy of the first: this is global value
//! numbering. Likewise a check that has passed will pass again, and a branch goes as it went
//! before.
//!
//! ```text
//! check i32 %i <u %n else out-of-bounds      check i32 %i <u %n else out-of-bounds
//! %a: i32 = %i * 3                           %a: i32 = %i * 3
//! check i32 %i <u %n else out-of-bounds      return %a
//! %b: i32 = %i * 3
//! return %b
//! ```

use dana_ir::cfg::*;

use crate::analysis::control_flow::ControlFlow;
use crate::analysis::facts::{Facts, on_entry};
use crate::optimise::edit::{Copies, Numbers, settle, tidy_each};

pub fn numbering(program: Program<Ssa>) -> Program<Ssa> {
    tidy_each(program, number_values)
}

/// Walks down the dominator tree. The first temporary to hold a value serves as its number.
fn number_values(function: &mut Function<Ssa>, flow: &ControlFlow) {
    let mut numbers = Numbers::default();
    let mut facts = Facts::default();
    let mut copies = Copies::new(function);
    let mut has_lost_edges = false;
    for &id in &flow.dominators.preorder {
        if let Some((comparison, holds)) = on_entry(&function.blocks, id, flow) {
            facts.learn(comparison, holds, id, flow);
        }
        let block = &mut function.blocks[id];
        for inst in &mut block.code {
            copies.visit(inst, |inst| numbers.reuse(inst, id, &flow.dominators));
        }
        block.code.retain(|inst| {
            let Inst::Check { holds, .. } = *inst else { return true };
            let is_redundant = facts.recall(holds, id, flow) == Some(true);
            facts.learn(holds, true, id, flow);
            !is_redundant
        });
        copies.apply(&mut block.exit);
        if let Some(comparison) = block.exit.comparison()
            && let Some(holds) = facts.recall(comparison, id, flow)
        {
            settle(&mut block.exit, holds);
            has_lost_edges = true;
        }
    }
    copies.finish(function, flow, has_lost_edges);
}
